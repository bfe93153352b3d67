import { expect, test } from 'vitest';
import { z } from 'zod';
import { fieldMessage } from './field-messages.ts';

test.each([
  [z.number(), null, '不能为空'],
  [z.string(), undefined, '不能为空'],
  [z.string().min(2), '', '不能为空'],
  [z.enum(['a', 'b']), undefined, '不能为空'],
  [z.enum(['a', 'b']), 'c', '不是可以选的值'],
  [z.number(), '七', '请填写数字'],
  [z.int(), 1.5, '请填写整数'],
  [z.number().min(1), 0, '不能小于 1'],
  [z.number().positive(), 0, '必须大于 0'],
  [z.number().max(100), 101, '不能大于 100'],
  [z.number().lt(1), 1, '必须小于 1'],
  [z.number().multipleOf(0.5), 0.3, '必须是 0.5 的整数倍'],
  [z.array(z.int()).min(1), [], '至少 1 项'],
  [z.array(z.int()).max(1), [1, 2], '最多 1 项'],
  [z.string().length(6), '12345', '必须是 6 个字'],
  [z.string().length(6), '1234567', '必须是 6 个字'],
  [z.string().regex(/^\d+$/), '甲', '格式不正确'],
  [z.iso.date(), '2026-13-01', '请填写日期，如 2026-06-24'],
  [z.strictObject({}), { seed: 1 }, '没有这些项：seed'],
])('refusal %# is in plain Chinese', (schema, value, message) => {
  expect(schema.safeParse(value, { error: fieldMessage }).error.issues[0].message).toBe(message);
});
