import { describeProblem, type InputProblem } from '../rules/table/table.ts';

/** A refusal that the user is meant to read. Its message is Chinese; its code is stable. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly extra: { errors?: InputProblem[]; retryAfter?: number } = {},
  ) {
    super(detail);
  }
}

/** Also the answer for whatever lies outside the caller's scope. */
export function notFound(what = '要找的内容'): Problem {
  return new Problem(404, 'not-found', `${what}不存在，或不在您的管理范围内`);
}

export function forbidden(detail = '您的账号无权进行这项操作'): Problem {
  return new Problem(403, 'forbidden', detail);
}

/** The request is well formed, but the state of things does not allow it. */
export function conflict(code: string, detail: string): Problem {
  return new Problem(409, code, detail);
}

export function invalid(code: string, detail: string): Problem {
  return new Problem(422, code, detail);
}

export function tooLarge(detail: string): Problem {
  return new Problem(413, 'too-large', detail);
}

export function tryAgain(code: string, detail: string, seconds: number, status = 429): Problem {
  return new Problem(status, code, detail, { retryAfter: seconds });
}

export function wrongInput(errors: InputProblem[]): Problem {
  const detail = errors.length === 1 ? describeProblem(errors[0]!) : `发现 ${errors.length} 处错误，请全部改正后重试`;
  return new Problem(422, 'wrong-input', detail, { errors });
}
