import { sumOf } from './sum.ts';

/**
 * Shares seats in proportion to pupils by largest remainders, so that the shares add up exactly. Each school with any
 * pupil first gets `least`. Equal remainders favour the larger school, then the earlier one.
 * Gives null where that cannot be done: no pupils at all, or too few seats for the minimum.
 */
export function shareOut(seats: number, pupils: readonly number[], least = 0): number[] | null {
  const total = sumOf(pupils);
  const free = seats - least * pupils.filter((count) => count > 0).length;
  if (total === 0 || free < 0) return null;
  const shares = pupils.map((count) => Math.floor((free * count) / total));
  const remainder = (at: number): number => (free * pupils[at]!) % total;
  const left = free - sumOf(shares);
  const order = [...pupils.keys()].sort((a, b) => remainder(b) - remainder(a) || pupils[b]! - pupils[a]! || a - b);
  for (const at of order.slice(0, left)) shares[at]!++;
  return shares.map((share, at) => (pupils[at]! > 0 ? share + least : 0));
}
