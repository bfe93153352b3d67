import { groupBy } from '../group-by.ts';
import { type Random, seededRandom } from '../random.ts';
import { countPairs, type Layout, neighboursOf } from './layout.ts';
import { PAIR_COST, twoSides } from './two-sides.ts';

export interface Seating<Pupil> {
  /** In the order of rooms and seats. `room` indexes the given rooms; `seat` counts from 1. */
  seats: { pupil: Pupil; room: number; seat: number }[];
  /** Neighbours from the same school. */
  pairs: number;
}

const MIXING_ROUNDS = 8;
const REPAIR_STEPS = 20_000;
/** A site this small has so few arrangements that a search can get stuck, so it starts again. */
const SMALL_SITE = 150;
const SMALL_SITE_ATTEMPTS = 12;

function joinedNeighbours(rooms: Layout[]): number[][] {
  const known = new Map<string, number[][]>();
  let first = 0;
  return rooms.flatMap((room) => {
    const key = room.join(' ');
    if (!known.has(key)) known.set(key, neighboursOf(room));
    const around = known.get(key)!.map((seats) => seats.map((seat) => seat + first));
    first += room.length;
    return around;
  });
}

/** Swaps at random, never for the worse: it mixes the schools, and removes the pairs that the start left. */
function improve(schools: Int32Array, neighbours: number[][], random: Random): void {
  const clashes = (seat: number): number => {
    let count = 0;
    for (const other of neighbours[seat]!) if (schools[other] === schools[seat]) count++;
    return count;
  };
  const trySwap = (a: number): void => {
    const b = random.below(schools.length);
    const [first, second] = [schools[a]!, schools[b]!];
    if (first === second) return;
    const before = clashes(a) + clashes(b);
    schools[a] = second;
    schools[b] = first;
    if (clashes(a) + clashes(b) <= before) return;
    schools[a] = first;
    schools[b] = second;
  };
  for (let step = 0; step < MIXING_ROUNDS * schools.length; step++) trySwap(step % schools.length);
  for (let steps = 0; steps < REPAIR_STEPS + MIXING_ROUNDS * schools.length; ) {
    const clashing = neighbours.map((_, seat) => seat).filter(clashes);
    if (clashing.length === 0) return;
    for (let step = 0; step < 200; step++, steps += 2) {
      trySwap(random.pick(clashing));
      trySwap(random.below(schools.length));
    }
  }
}

/** Fills the rooms in order, keeping schoolmates apart. The same pupils in the same order and seed give the same seats. */
export function seatPupils<Pupil>(
  pupils: Pupil[],
  schoolOf: (pupil: Pupil) => string | number,
  layouts: Layout[],
  seed: string,
): Seating<Pupil> {
  if (pupils.length === 0) return { seats: [], pairs: 0 };
  const random = seededRandom(seed);
  let left = pupils.length;
  const rooms = layouts.flatMap((layout) => {
    const used = layout.slice(0, left);
    left -= used.length;
    return used.length > 0 ? [used] : [];
  });
  if (left > 0) throw new RangeError('There are fewer seats than pupils');
  const ascending = [...groupBy(random.shuffled(pupils), schoolOf).values()].sort((a, b) => a.length - b.length);
  // The largest opens the major side and the next closes the minor one, so only a smaller school lies across both.
  const groups = [ascending.at(-1)!, ...ascending.slice(0, -1)];
  const queue = groups.flatMap((group, school) => group.map(() => school));
  const neighbours = joinedNeighbours(rooms);
  const minorCount = Math.min(pupils.length - groups[0]!.length, Math.floor(pupils.length / 2));
  const attempts = groups.length <= 2 ? 1 : pupils.length <= SMALL_SITE ? SMALL_SITE_ATTEMPTS : 2;
  const sides: boolean[][] = [];
  let best = { schools: new Int32Array(), pairs: Infinity };
  for (let attempt = 0; attempt < attempts && best.pairs > 0; attempt++) {
    // Neighbours on the minor side are harmless if they can come from different schools, so that is tried too.
    sides[attempt % 2] ??= twoSides(rooms, minorCount, attempt % 2 ? 1 : PAIR_COST);
    let [major, minor] = [0, pupils.length - minorCount];
    const schools = Int32Array.from(sides[attempt % 2]!, (isMinor) => queue[isMinor ? minor++ : major++]!);
    improve(schools, neighbours, random);
    const pairs = countPairs(neighbours, schools);
    if (pairs < best.pairs) best = { schools, pairs };
  }
  let at = 0;
  const seats = rooms.flatMap((layout, room) =>
    layout.map((_, seat) => ({ pupil: groups[best.schools[at++]!]!.pop()!, room, seat: seat + 1 })),
  );
  return { seats, pairs: best.pairs };
}
