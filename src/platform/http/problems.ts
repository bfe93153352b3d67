import type { z } from 'zod';
import { conflict, notFound, Problem, tooLarge, tryAgain } from '../errors.ts';
import type { Module } from '../module.ts';

const UNAVAILABLE = /^(08|53|57P|ECONN|EPIPE|ETIMEDOUT|25006|40001|40P01)/;

export function badRequest(error: z.ZodError): Problem {
  const errors = error.issues.slice(0, 50).map((issue) => ({ column: issue.path.join('.'), message: issue.message }));
  return new Problem(400, 'bad-request', `填写有误：${[...new Set(errors.map((one) => one.message))].join('；')}`, {
    errors,
  });
}

/** What to tell the user about an error, or null if it is a fault of the product. */
export function asProblem(error: unknown, modules: readonly Module[]): Problem | null {
  if (error instanceof Problem) return error;
  const {
    code = '',
    constraint = '',
    statusCode,
    message = '',
  } = error as { code?: string; constraint?: string; statusCode?: number; message?: string };
  const explained = modules.map((module) => module.constraints?.[constraint]).find(Boolean);
  if (explained) return conflict(constraint.replaceAll('_', '-'), explained);
  if (code === '23505') return conflict('repeated', '已有相同的记录，请刷新后再看');
  if (code === '23503') return conflict('in-use', '这条记录正被其他数据使用，或它引用的记录已不存在');
  if (['22021', '22P05', '22P02'].includes(code)) return new Problem(400, 'bad-request', '内容中含有无法保存的字符');
  if (
    UNAVAILABLE.test(code) ||
    /timeout exceeded when trying to connect|Connection terminated|not queryable/.test(message)
  ) {
    return tryAgain('unavailable', '系统正忙，请稍后再试', 2, 503);
  }
  if (statusCode === 413) return tooLarge('提交的内容超过大小限制');
  if (statusCode === 404) return notFound();
  if (statusCode && statusCode >= 400 && statusCode < 500)
    return new Problem(statusCode, 'bad-request', '请求的格式不正确');
  return null;
}

export const INTERNAL = new Problem(500, 'internal', '系统出错，本次操作没有生效，请稍后再试');

/** RFC 9457 problem details. */
export function problemBody({
  status,
  code,
  message,
  extra,
}: Problem): { type: string; status: number; code: string; detail: string } & Problem['extra'] {
  return { type: 'about:blank', status, code, detail: message, ...extra, errors: extra.errors?.slice(0, 1000) };
}

/** Database errors carry the values of rows, which must stay out of logs. */
export function loggable(error: unknown): object {
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  return { name, message, stack, code };
}
