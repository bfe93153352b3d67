import { sumOf } from '../sum.ts';
import { extentOf, type Layout } from './layout.ts';

/** The best way to give some number of a room's seats to the minor side. */
interface Split {
  cost: number;
  isMinor: boolean[];
}

const UNREACHED = 0xffff;
/** The cost of two neighbours who are both on the major side. */
export const PAIR_COST = 200;
/** How far the minor seats handed out so far may stray from their even share. */
const BAND = 150;

/** Exact, by a sweep whose state is the side of the latest seat in each column, and the number of minor seats. */
function splitsOf(layout: Layout, minorPairCost: number): Split[] {
  const masks = 1 << extentOf(layout).columns;
  const order = layout
    .map(([column, row], seat) => ({ column, row, seat }))
    .sort((a, b) => a.row - b.row || a.column - b.column);
  const has = (column: number, row: number): boolean => layout.some(([x, y]) => x === column && y === row);
  let costs = new Uint16Array(masks * (layout.length + 1)).fill(UNREACHED);
  costs[0] = 0;
  const replaced = order.map(({ column, row }, step) => {
    const [bit, hasFront, hasLeft] = [1 << (column - 1), has(column, row - 1), has(column - 1, row)];
    const next = new Uint16Array(costs.length).fill(UNREACHED);
    const before = new Uint8Array(costs.length);
    for (let state = 0; state < masks * (step + 1); state++) {
      if (costs[state] === UNREACHED) continue;
      const [front, left] = [state & bit ? 1 : 0, state & (bit >> 1) ? 1 : 0];
      for (let side = 0; side < 2; side++) {
        const alike = Number(hasFront && front === side) + Number(hasLeft && left === side);
        const cost = costs[state]! + alike * (side ? minorPairCost : PAIR_COST);
        const to = side ? (state | bit) + masks : state & ~bit;
        if (cost >= next[to]!) continue;
        next[to] = cost;
        before[to] = front;
      }
    }
    costs = next;
    return before;
  });
  return Array.from({ length: layout.length + 1 }, (_, count) => {
    let state = count * masks;
    for (let other = state; other < (count + 1) * masks; other++) if (costs[other]! < costs[state]!) state = other;
    const split: Split = { cost: costs[state]!, isMinor: [] };
    for (let step = order.length - 1; step >= 0; step--) {
      const { column, seat } = order[step]!;
      const bit = 1 << (column - 1);
      split.isMinor[seat] = (state & bit) !== 0;
      state = ((state & ~bit) | (replaced[step]![state] ? bit : 0)) - (state & bit ? masks : 0);
    }
    return split;
  });
}

/** Marks `count` seats of the rooms as minor, so that neighbours on the same side cost the least. */
export function twoSides(rooms: Layout[], count: number, minorPairCost: number): boolean[] {
  const known = new Map<string, Split[]>();
  const total = sumOf(rooms, (room) => room.length);
  let [seats, low, costs] = [0, 0, new Float64Array(1)];
  const steps = rooms.map((room) => {
    const key = room.join(' ');
    if (!known.has(key)) known.set(key, splitsOf(room, minorPairCost));
    const splits = known.get(key)!;
    seats += room.length;
    const nextLow = Math.max(0, Math.round((count * seats) / total) - BAND);
    const next = new Float64Array(2 * BAND + 1).fill(Infinity);
    const taken = new Uint8Array(next.length);
    for (let at = 0; at < costs.length; at++) {
      for (let here = 0; here < splits.length; here++) {
        const to = low + at + here - nextLow;
        const cost = costs[at]! + splits[here]!.cost;
        if (to < 0 || to >= next.length || cost >= next[to]!) continue;
        next[to] = cost;
        taken[to] = here;
      }
    }
    [low, costs] = [nextLow, next];
    return { splits, taken, low };
  });
  let left = count;
  const backwards = steps.toReversed().map((step) => {
    const here = step.taken[left - step.low]!;
    left -= here;
    return step.splits[here]!.isMinor;
  });
  return backwards.reverse().flat();
}
