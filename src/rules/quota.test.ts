import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shareOut } from './quota.ts';

const sum = (figures) => figures.reduce((total, figure) => total + figure, 0);

test('shares add up exactly, and each is within one seat of its proportion', () => {
  const schools = fc.array(fc.nat(900), { minLength: 1, maxLength: 40 }).filter((pupils) => sum(pupils) > 0);
  fc.assert(
    fc.property(fc.nat(2000), schools, fc.nat(2), (extra, pupils, least) => {
      const seats = extra + least * pupils.filter(Boolean).length;
      const shares = shareOut(seats, pupils, least);
      expect(sum(shares)).toBe(seats);
      shares.forEach((share, at) => {
        if (pupils[at] === 0) expect(share).toBe(0);
        else expect(Math.abs(share - least - (extra * pupils[at]) / sum(pupils))).toBeLessThan(1);
      });
    }),
    { seed: 5 },
  );
});

test('equal remainders favour the larger school, and what cannot be shared is refused', () => {
  expect(shareOut(2, [10, 30])).toEqual([0, 2]);
  expect([shareOut(5, [0, 0]), shareOut(1, [3, 3], 1)]).toEqual([null, null]);
});
