import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answerFaults, holds, shownPart, stepsAfter } from './answers.ts';
import { definitionFaults } from './check-definition.ts';
import { NEW_DEFINITION, NEW_FIELD, NEW_STEP } from './model.ts';
import { SHIPPED } from './shipped.ts';

const field = (key, kind, more = {}) => ({ ...NEW_FIELD, key, label: key, kind, ...more });
const is = (key, value) => ({ key, test: 'is', value });

test('every shipped form is sound', () => {
  expect(SHIPPED.flatMap(({ definition }) => definitionFaults(definition))).toEqual([]);
});

test('numbers compare by value, dates by day, picks by membership, and a missing answer meets nothing', () => {
  const meets = (test, value, answer) => holds({ key: 'a', test, value }, { a: answer });
  expect([
    meets('atLeast', '9', '10'),
    meets('is', '1', '1.0'),
    meets('atMost', '2011-09-01', '2011-08-31'),
    meets('is', '乙', '甲\n乙'),
  ]).toEqual([true, true, true, true]);
  expect([meets('atMost', '9', '10'), meets('is', '乙', '甲乙'), meets('isNot', '乙', '')]).toEqual([
    false,
    false,
    false,
  ]);
});

test('a hidden answer changes no field, fault or step', () => {
  const yesNo = fc.constantFrom('是', '否', '');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.option(fc.nat()), yesNo, yesNo), { minLength: 1, maxLength: 8 }), (rows) => {
      const fields = rows.map(([on], at) =>
        field(`f${at}`, 'choice', {
          choices: ['是', '否'],
          when: on === null || at === 0 ? null : is(`f${on % at}`, '是'),
        }),
      );
      const given = Object.fromEntries(rows.map(([, answer], at) => [`f${at}`, answer]));
      const shown = shownPart(fields, given);
      const other = Object.fromEntries(
        rows.map(([, answer, another], at) => [`f${at}`, shown.fields.includes(fields[at]) ? answer : another]),
      );
      expect(shownPart(fields, other)).toEqual(shown);
      expect([...answerFaults(fields, other, []).keys()]).toEqual(
        shown.fields.map(({ key }) => key).filter((key) => !given[key]),
      );
      const steps = fields.map(({ key }) => ({ ...NEW_STEP, when: is(key, '是') }));
      expect(stepsAfter(steps, shown.answers, -1).every((at) => shown.fields.includes(fields[at]))).toBe(true);
    }),
    { seed: 12 },
  );
});

test.each([
  ['number', '1e3'],
  ['date', '2011-02-30'],
  ['choice', '丙'],
  ['choices', '甲\n甲'],
  ['text', '字'.repeat(101)],
  ['attachment', 'typed in'],
])('a %s field refuses %s', (kind, answer) => {
  expect(answerFaults([field('a', kind, { choices: ['甲', '乙'] })], { a: answer }, []).size).toBe(1);
});

test('a form is refused where a condition looks ahead, no step is certain, or the effect lacks its field', () => {
  const fields = [field('a', 'text', { when: is('b', '1') }), field('b', 'text')];
  const steps = [{ ...NEW_STEP, name: '审', by: 'city', when: is('b', '1') }];
  expect(definitionFaults({ ...NEW_DEFINITION, effect: 'bonus', fields, steps })).toEqual([
    expect.stringContaining('排在它前面'),
    expect.stringContaining('不带条件的审批环节'),
    expect.stringContaining('必须保留'),
  ]);
});
