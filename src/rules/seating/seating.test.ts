import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { drawPosts } from './invigilation.ts';
import { countPairs, LAYOUT_PRESETS, neighboursOf, parseLayout } from './layout.ts';
import { seatPupils } from './seat.ts';

const pupilsOf = (sizes) =>
  sizes.flatMap((size, school) => Array.from({ length: size }, (_, at) => ({ school, id: `${school}-${at}` })));
const seat = (sizes, layout = '7-8-8-7', seed = 's') =>
  seatPupils(pupilsOf(sizes), ({ school }) => school, Array(200).fill(parseLayout(layout)), seed);

test('everyone once, no seat twice, full rooms, and the same seats from the same seed', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(sizes, fc.constantFrom(...LAYOUT_PRESETS), fc.string(), (given, layout, seed) => {
    const { seats } = seat(given, layout, seed);
    const size = parseLayout(layout).length;
    expect(seats.map(({ pupil }) => pupil.id).sort()).toEqual(
      pupilsOf(given)
        .map(({ id }) => id)
        .sort(),
    );
    expect(seats.map((one) => one.room * size + one.seat)).toEqual(seats.map((_, at) => at + 1));
    expect(seat(given, layout, seed).seats).toEqual(seats);
  });
  fc.assert(property, { seed: 7, numRuns: 25 });
});

test('no pair where no school has more than half', () => {
  for (const layout of LAYOUT_PRESETS)
    for (const sizes of [
      [300, 300],
      [150, 149, 1],
      [149, 149, 2],
      [10, 10, 10],
      [14, 14, 2],
      [200, 200, 200],
      [45, 30, 15],
    ])
      expect([layout, sizes, seat(sizes, layout).pairs]).toEqual([layout, sizes, 0]);
});

test('the fewest pairs, as trying every arrangement finds them', () => {
  const fewest = (neighbours, left, schools) =>
    schools.length === neighbours.length
      ? countPairs(neighbours, schools)
      : Math.min(
          ...left.map((count, school) =>
            count ? fewest(neighbours, left.with(school, count - 1), [...schools, school]) : Infinity,
          ),
        );
  for (const sizes of [
    [9, 4],
    [8, 6],
    [7, 2, 2],
    [4, 4],
    [5, 2, 1],
    [6, 3, 2],
    [11, 3],
  ]) {
    const layout = parseLayout('3-4-4-3').slice(0, pupilsOf(sizes).length);
    expect([sizes, seat(sizes, '3-4-4-3').pairs]).toEqual([sizes, fewest(neighboursOf(layout), sizes, [])]);
  }
});

test('invigilators avoid their own school and, where that leaves a choice, share the load', () => {
  const teachers = [1, 1, 2, 2, 3, 3].map((schoolId, id) => ({ id, schoolId }));
  const posts = [[1, 2], [1], [3]].map((schools) => new Set(schools));
  const [loads, random] = [new Map(), seededRandom('lot')];
  for (let paper = 0; paper < 6; paper++)
    expect(drawPosts(posts, teachers, loads, random).filter(({ schoolId }, post) => posts[post].has(schoolId))).toEqual(
      [],
    );
  const unbound = new Map();
  for (let paper = 0; paper < 6; paper++)
    drawPosts(
      posts.map(() => new Set([9])),
      teachers,
      unbound,
      random,
    );
  expect([...unbound.values()]).toEqual([3, 3, 3, 3, 3, 3]);
});
