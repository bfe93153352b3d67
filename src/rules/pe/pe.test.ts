import { expect, test } from 'vitest';
import { parseFormula } from './formula.ts';
import { pointsFor, totalOf } from './points.ts';
import { readResult, USUAL_EVENTS } from './reading.ts';

const read = (name, text) =>
  readResult(
    text,
    USUAL_EVENTS.find((one) => one.name === name),
  );

test.each([
  ['1000米', `3'45" 3′45〞 3’45” 3′45″ 3:45 3：45 3分45秒 3.45 225 3:45:00 0:03:45 0.15625`, 225],
  ['1000米', '4.1 4.10', 250],
  ['800米', "4 4分 4'", 240],
  ['50米', '7"5 7.5 7秒5 7.5s 7″50', 7.5],
  ['立定跳远', '2.3 230 2米3 2.30m 230厘米', 230],
  ['坐位体前屈', '-2.5', -2.5],
])('%s reads %s', (name, texts, value) => {
  for (const text of texts.split(' ')) expect([text, read(name, text)]).toEqual([text, { value }]);
});

test.each([
  ['1000米', '3.75'],
  ['1000米', '45'],
  ['1000米', '3:5'],
  ['50米', '75'],
  ['立定跳远', '23'],
  ['跳绳', '1.5'],
  ['跳绳', '1 5'],
])('%s refuses %s', (name, text) => {
  expect(read(name, text)).toHaveProperty('fault');
});

test.each(['process.exit()', 'constructor(1)', 'y', '"1"', 'x;x', '', 'min(1)'])('%s is no formula', (text) => {
  expect(() => parseFormula(text)).toThrow('公式');
});

test('steps, formulas, weights and exceptions', () => {
  const scales = {
    M: {
      formula: '',
      steps: [
        [220, 100],
        [230, 90],
      ],
    },
    F: { formula: '100-(x-200)/3', steps: [] },
  };
  const event = { id: 1, name: '跑', kind: 'run', takers: 'all', fullPoints: 100, weight: 0.15, scales };
  expect([220, 221, 230, 231].map((value) => pointsFor(event, 'M', value))).toEqual([100, 90, 90, 0]);
  expect([100, 210, 900].map((value) => pointsFor(event, 'F', value))).toEqual([100, 96.67, 0]);
  const total = (results, ...exceptions) => totalOf({ sex: 'M', peChoices: [] }, [event], new Map(results), exceptions);
  expect(total([[1, 225]])).toBe(13.5);
  expect(total([], { eventId: null, kind: 'share', amount: 60 })).toBe(9);
  expect(total([], { eventId: 1, kind: 'fixed', amount: 12 })).toBe(12);
  expect(total([[1, 300]], { eventId: 1, kind: 'floor', amount: 6 })).toBe(6);
  expect(total([[1, null]], { eventId: null, kind: 'deferred', amount: 0 })).toBeNull();
});
