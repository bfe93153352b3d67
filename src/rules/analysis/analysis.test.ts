import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert, THREE_ONE_TWO } from '../scores/conversion.ts';
import { itemAnalysis, totalsOf } from './items.ts';
import { describe, markAtRank, quantile, rankIn, standardScore } from './statistics.ts';

const marks = (...values) => Float64Array.from(values);

test('mean and deviation leave absentees out', () => {
  // The squared distances from 5 are 9, 1, 1, 1, 0, 0, 4 and 16: 32 in all, and 32 / 8 = 4.
  const figures = describe(marks(2, 4, NaN, 4, 4, 5, 5, 7, 9));
  expect(figures).toMatchObject({ count: 8, mean: 5, sd: 2, max: 9, min: 2 });
  expect(standardScore(9, figures)).toBe(2);
});

test('a figure that is undefined is null', () => {
  expect(describe(marks(NaN))).toMatchObject({ count: 0, mean: null, sd: null });
  expect(standardScore(0.1, describe(marks(0.1, 0.1, 0.1)))).toBeNull();
  const same = [marks(1, 1), marks(2, 2)];
  expect(itemAnalysis(totalsOf(same))(same, 4)).toEqual({
    mean: 3,
    difficulty: 0.75,
    discrimination: null,
    reliability: null,
  });
});

test('quartiles interpolate, and equals share ranks and lines', () => {
  // Positions 1.75, 3.5 and 5.25, counted from 0.
  expect([0.25, 0.5, 0.75].map((share) => quantile(marks(1, 2, 4, 7, 8, 9, 10, 12), share))).toEqual([3.5, 7.5, 9.25]);
  const sorted = marks(1, 5, 5, 9);
  expect([9, 5, 1, NaN].map((mark) => rankIn(sorted, mark))).toEqual([1, 2, 4, null]);
  expect([1, 2, 3, 9].map((rank) => markAtRank(sorted, rank))).toEqual([9, 5, 5, 1]);
});

test("a paper's figures, worked by hand", () => {
  // Totals 3, 2, 1, 0 have variance 5/4; the items have 3/16, 4/16 and 3/16. Alpha = 3/2 × (1 − 10/20) = 0.75.
  const items = [marks(1, 1, 1, 0), marks(1, 1, 0, 0), marks(1, 0, 0, 0)];
  const figuresOf = itemAnalysis(totalsOf(items));
  expect(figuresOf(items, 3)).toEqual({ mean: 1.5, difficulty: 0.5, discrimination: 1, reliability: 0.75 });
  // Two pupils share the one upper place: (1 + 0) / 2 − 0.
  expect(itemAnalysis(marks(5, 5, 3, 1))([marks(1, 0, 1, 0)], 1)).toMatchObject({
    discrimination: 0.5,
    reliability: null,
  });
});

test('3+1+2 maps each band of a hundred pupils onto its points', () => {
  const points = convert(marks(...Array.from({ length: 100 }, (_, at) => 100 - at), NaN), THREE_ONE_TWO);
  // Raw 68 lies halfway along 85–51, so it gets the middle of 85–71.
  expect([100, 86, 85, 68, 51, 50, 16, 15, 3, 2, 1, 0].map((raw) => points[100 - raw])).toEqual([
    100,
    86,
    85,
    78,
    71,
    70,
    56,
    55,
    41,
    40,
    30,
    NaN,
  ]);
});

test('a higher raw mark never gets fewer points', () => {
  const check = (raw) => {
    const points = [...convert(marks(...raw.sort((a, b) => a - b)), THREE_ONE_TWO)];
    expect(points).toEqual(points.toSorted((a, b) => a - b));
  };
  fc.assert(fc.property(fc.array(fc.nat(40), { maxLength: 80 }), check), { seed: 1 });
});
