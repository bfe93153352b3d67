import { afterEach, expect, test, vi } from 'vitest';
import { notFound } from './errors.ts';
import { grouped, limiter } from './queues.ts';

afterEach(() => vi.useRealTimers());
const outcomes = async (promises) =>
  (await Promise.allSettled(promises)).map((one) => one.value ?? one.reason.code ?? one.reason.message);

test('requests that arrive together are served together, each with its own answer', async () => {
  const groups = [];
  const double = grouped(
    async (items) => {
      groups.push(items);
      if (items.includes(4)) throw new Error('down');
      return items.map((item) => (item === 2 ? notFound() : item * 2));
    },
    { most: 3, maxWaiting: 4 },
  );
  expect(await outcomes([1, 2, 3, 4, 5].map(double))).toEqual([2, 'not-found', 6, 'down', 'busy']);
  expect(await double(6)).toBe(12);
  expect(groups).toEqual([[1, 2, 3], [4], [6]]);
});

test('behind work that is stuck, a full line refuses at once and a long wait ends', async () => {
  vi.useFakeTimers();
  const inTurn = limiter(1, 1);
  let finish;
  const stuck = inTurn(
    () =>
      new Promise((resolve) => {
        finish = resolve;
      }),
  );
  const waiting = outcomes([inTurn(async () => 'ran')]);
  await expect(inTurn(async () => 'ran')).rejects.toMatchObject({ status: 503, code: 'busy' });
  await vi.advanceTimersByTimeAsync(9000);
  expect(await waiting).toEqual(['busy']);
  finish();
  await stuck;
  expect(await inTurn(async () => 'ran')).toBe('ran');
});
