import type { z } from 'zod';

type Issue = z.core.$ZodRawIssue;

const KINDS: Record<string, string> = {
  number: '数字',
  int: '整数',
  string: '文字',
  date: '日期',
  array: '列表',
  boolean: '是或否',
};
const FORMATS: Record<string, string> = {
  date: '请填写日期，如 2026-06-24',
  time: '请填写时刻，如 08:30',
  datetime: '请填写完整的日期和时刻',
  url: '请填写完整的网址',
};
const UNITS: Record<string, string> = { string: '个字', array: '项' };

/** Zod's own Chinese keeps English type names, operators and regular expressions, and these messages stand beside fields. */
export function fieldMessage(issue: Issue): string {
  const isEmpty = issue.input === undefined || issue.input === null || issue.input === '';
  switch (issue.code) {
    case 'too_small': {
      const unit = UNITS[issue.origin];
      if (!unit) return `${issue.inclusive ? '不能小于' : '必须大于'} ${issue.minimum}`;
      if (issue.exact) return `必须是 ${issue.minimum} ${unit}`;
      return isEmpty ? '不能为空' : `至少 ${issue.minimum} ${unit}`;
    }
    case 'too_big': {
      const unit = UNITS[issue.origin];
      if (!unit) return `${issue.inclusive ? '不能大于' : '必须小于'} ${issue.maximum}`;
      return `${issue.exact ? '必须是' : '最多'} ${issue.maximum} ${unit}`;
    }
    case 'not_multiple_of':
      return `必须是 ${issue.divisor} 的整数倍`;
    // Only a program or a hand-written file has keys, and its author needs their names.
    case 'unrecognized_keys':
      return `没有这些项：${issue.keys.join('、')}`;
  }
  if (isEmpty) return '不能为空';
  if (issue.code === 'invalid_value') return '不是可以选的值';
  if (issue.code === 'invalid_type' && KINDS[issue.expected]) return `请填写${KINDS[issue.expected]}`;
  return (issue.code === 'invalid_format' && FORMATS[issue.format]) || '格式不正确';
}
