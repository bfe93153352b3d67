import { type Answers, BETWEEN, type Condition, type FormField, LIMITS, type Step, takesFiles } from './model.ts';

export const isNumber = (text: string): boolean => /^-?\d{1,12}(\.\d{1,4})?$/.test(text);

export function isDate(text: string): boolean {
  const day = new Date(`${text}T00:00:00Z`);
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(day.getTime()) && day.toISOString().startsWith(text);
}

/** An answer that is missing meets no condition. */
export function holds(condition: Condition | null, answers: Answers): boolean {
  if (!condition) return true;
  const { key, test, value } = condition;
  const answer = answers[key];
  if (!answer) return false;
  const areNumbers = isNumber(answer) && isNumber(value);
  if (test === 'atLeast') return areNumbers ? Number(answer) >= Number(value) : answer >= value;
  if (test === 'atMost') return areNumbers ? Number(answer) <= Number(value) : answer <= value;
  const isSame = areNumbers ? Number(answer) === Number(value) : answer.split(BETWEEN).includes(value);
  return isSame === (test === 'is');
}

/** The fields that these answers bring up, and the answers to those alone: a hidden answer decides nothing. */
export function shownPart(all: FormField[], given: Answers): { fields: FormField[]; answers: Answers } {
  const answers: Answers = {};
  const fields = all.filter((field) => {
    if (!holds(field.when, answers)) return false;
    const answer = takesFiles(field) ? '' : given[field.key]?.trim();
    if (answer) answers[field.key] = answer;
    return true;
  });
  return { fields, answers };
}

function faultOf(field: FormField, answer: string | undefined, hasFile: boolean): string | null {
  const { kind, required, choices } = field;
  if (kind === 'record') return null;
  if (takesFiles(field)) return required && !hasFile ? (kind === 'signature' ? '请签名' : '请上传') : null;
  if (!answer) return required ? (kind === 'choice' || kind === 'choices' ? '请选择' : '请填写') : null;
  if (kind === 'number') return isNumber(answer) ? null : '请填写数字';
  if (kind === 'date') return isDate(answer) ? null : '请填写日期，如 2011-03-08';
  if (kind === 'text') return answer.length > LIMITS.line ? `最多 ${LIMITS.line} 个字` : null;
  if (kind === 'paragraph') return null;
  const picks = kind === 'choices' ? answer.split(BETWEEN) : [answer];
  const isKnown = picks.every((pick, at) => choices.includes(pick) && picks.indexOf(pick) === at);
  return isKnown ? null : '所选的一项已不存在，请重新选择';
}

/** By field key. `filled` names the fields that have a file. */
export function answerFaults(all: FormField[], given: Answers, filled: string[]): Map<string, string> {
  const { fields, answers } = shownPart(all, given);
  const faults = new Map<string, string>();
  for (const field of fields) {
    const fault = faultOf(field, answers[field.key], filled.includes(field.key));
    if (fault) faults.set(field.key, fault);
  }
  return faults;
}

/** The places of the steps after `done` that these answers lead through. */
export function stepsAfter(steps: Step[], answers: Answers, done: number): number[] {
  return steps.map((_, at) => at).filter((at) => at > done && holds(steps[at]!.when, answers));
}
