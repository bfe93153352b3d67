import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from '../group-by.ts';
import { seededRandom } from '../random.ts';
import { balanceOf, brokenDemands, gapOf } from './balance.ts';
import { formClasses } from './form.ts';
import { Impossible, NO_DEMANDS } from './model.ts';
import { nextNumbers, patternFault } from './numbers.ts';

const RUNS = { seed: 11, numRuns: 150 };

function school(size, seed, score = (random) => Math.round(1000 + 400 * (random.next() + random.next() - 1)) / 2) {
  const random = seededRandom(seed);
  return Array.from({ length: size }, (_, at) => ({
    key: `p${at}`,
    sex: random.next() < 0.53 ? 'M' : 'F',
    score: score(random),
    name: `名${random.below(size * 2)}`,
    junior: `初中${Math.floor(random.next() ** 2 * 30)}`,
    boarder: random.next() < 0.4,
  }));
}
const placed = (pupils, classes) => pupils.map((pupil) => ({ ...pupil, classNumber: classes.get(pupil.key) }));
const gap = (members, count) => {
  const sizes = Array.from({ length: count }, (_, at) => members.filter((one) => one.classNumber === at + 1).length);
  return Math.max(...sizes) - Math.min(...sizes);
};
const isLevel = (members, count) =>
  [members, ...groupBy(members, ({ sex }) => sex).values()].every((some) => gap(some, count) <= 1);
const holds = (classes, { together, apart, pins }) =>
  together.every((keys) => new Set(keys.map((key) => classes.get(key))).size === 1) &&
  apart.every((keys) => new Set(keys.map((key) => classes.get(key))).size === keys.length) &&
  pins.every(({ key, classNumber }) => classes.get(key) === classNumber);

const cases = (mostPupils, mostClasses) =>
  fc
    .tuple(fc.integer({ min: mostClasses, max: mostPupils }), fc.integer({ min: 1, max: mostClasses }))
    .chain(([size, count]) => {
      const key = fc.nat(size - 1).map((at) => `p${at}`);
      const lists = fc.array(fc.uniqueArray(key, { minLength: 2, maxLength: 3 }), { maxLength: 2 });
      const pins = fc.array(fc.record({ key, classNumber: fc.integer({ min: 1, max: count }) }), { maxLength: 3 });
      return fc.record({
        pupils: fc.string().map((seed) => school(size, seed)),
        count: fc.constant(count),
        demands: fc.record({ together: lists, apart: lists, pins }),
      });
    });

function attempt({ pupils, count, demands }) {
  try {
    return formClasses(pupils, count, 'seed', demands);
  } catch (error) {
    if (error instanceof Impossible) return null;
    throw error;
  }
}

test('whatever is formed is level, meets every demand, and does not depend on the order of the input', () => {
  let formed = 0;
  fc.assert(
    fc.property(cases(40, 6), ({ pupils, count, demands }) => {
      const classes = attempt({ pupils, count, demands });
      if (!classes) return;
      formed++;
      expect([classes.size, isLevel(placed(pupils, classes), count), holds(classes, demands)]).toEqual([
        pupils.length,
        true,
        true,
      ]);
      expect(brokenDemands(placed(pupils, classes), demands)).toEqual([]);
      const turned = (lists) => lists.map((keys) => keys.toReversed()).reverse();
      const reversed = {
        together: turned(demands.together),
        apart: turned(demands.apart),
        pins: demands.pins.toReversed(),
      };
      expect(formClasses(pupils.toReversed(), count, 'seed', reversed)).toEqual(classes);
    }),
    RUNS,
  );
  expect(formed).toBeGreaterThan(50);
});

test('demands are refused only if trying every assignment finds none either', () => {
  fc.assert(
    fc.property(cases(7, 3), (given) => {
      const { pupils, count, demands } = given;
      const exists = Array.from({ length: count ** pupils.length }).some((_, code) => {
        const classes = new Map(pupils.map(({ key }, at) => [key, (Math.floor(code / count ** at) % count) + 1]));
        return holds(classes, demands) && isLevel(placed(pupils, classes), count);
      });
      expect(attempt(given) !== null).toBe(exists);
    }),
    { ...RUNS, numRuns: 400 },
  );
});

test.each([
  ['marks in halves', 1000, 20, undefined],
  ['an uneven count', 1003, 21, undefined],
  ['whole marks with a few zeros', 997, 19, (random) => (random.next() < 0.007 ? 0 : 560 + random.below(120))],
  ['some without marks', 1000, 20, (random) => (random.next() < 0.03 ? null : 300 + random.below(450))],
])('a large school comes out level: %s', (seed, size, count, score) => {
  const pupils = school(size, seed, score);
  const demands = {
    together: [['p1', 'p2', 'p3']],
    apart: [['p4', 'p5', 'p1']],
    pins: [{ key: 'p6', classNumber: 7 }],
  };
  const members = placed(pupils, formClasses(pupils, count, seed, demands));
  const figures = balanceOf(members, count);
  expect(isLevel(members, count)).toBe(true);
  expect(gapOf(figures, 'mean')).toBeLessThanOrEqual(0.2);
  expect(gapOf(figures, 'boarders')).toBeLessThanOrEqual(2);
  expect(figures.filter(({ namesakes }) => namesakes > 0)).toEqual([]);
  for (const mates of groupBy(members, ({ junior }) => junior).values())
    expect(gap(mates, count)).toBeLessThanOrEqual(2);
});

test('another seed gives other classes', () => {
  const pupils = school(100, 'seeds');
  expect(formClasses(pupils, 4, 'a')).not.toEqual(formClasses(pupils, 4, 'b'));
});

test.each([
  [
    {
      together: [
        ['a', 'b'],
        ['b', 'c'],
      ],
      apart: [['a', 'c']],
    },
    'a、c既要求同班，又要求不同班',
  ],
  [{ apart: [['a', 'b', 'c']] }, '要求互不同班，但一共只有 2 个班'],
  [{ pins: [{ key: 'a', classNumber: 3 }] }, 'a指定在 3 班，但一共只有 2 个班'],
  [
    {
      together: [['a', 'b']],
      pins: [
        { key: 'a', classNumber: 1 },
        { key: 'b', classNumber: 2 },
      ],
    },
    '同时指定在 1 班和 2 班',
  ],
  [{ together: [['a', 'b', 'c', 'd']] }, '每班男生至多 3 人'],
  [{ pins: [...'abcd'].map((key) => ({ key, classNumber: 2 })) }, '指定到 2 班的学生太多'],
  [
    {
      apart: [
        ['a', 'b'],
        ['b', 'c'],
        ['a', 'c'],
      ],
    },
    '没有既满足全部要求',
  ],
])('an impossible demand is refused with its cause: %j', (demands, cause) => {
  const boys = [...'abcdef'].map((key) => ({ key, sex: 'M', score: 1 }));
  expect(() => formClasses(boys, 2, '', { ...NO_DEMANDS, ...demands })).toThrow(cause);
});

test('student numbers follow the pattern, by class or through the school, and skip those taken', () => {
  expect(nextNumbers('{年}{班:2}{序:2}', 2026, [1, 1, 12], ['20260101'])).toEqual(['20260102', '20260103', '20261201']);
  expect(nextNumbers('G{年:2}-{序:3}', 2026, [1, 2], [])).toEqual(['G26-001', 'G26-002']);
  expect(() => nextNumbers('{班:1}{序:2}', 2026, [10], [])).toThrow('位数不够');
  expect(['{年}{序}', '{年}{班:2}', '{级}{序}'].map((pattern) => patternFault(pattern) === null)).toEqual([
    true,
    false,
    false,
  ]);
});
