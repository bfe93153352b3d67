import { groupBy } from '../group-by.ts';
import type { Random } from '../random.ts';
import type { Pupil } from './model.ts';
import type { Unit } from './units.ts';

const ROUNDS = 12;
const SWAPS_PER_UNIT = 150;
const SWAPS_PER_ROUND = { least: 1000, most: 400_000 };
/** In the last round, a class mean this far from the school's costs as much as a slightly uneven spread. */
const TOLERANCE = 0.03;
/** Parting namesakes comes before all else that a swap may gain. */
const NAME_WEIGHT = 1e12;

/** Each score's tenth of the school. The best, one for each class, make a band of their own. */
function bandsOf(scores: number[], count: number): Map<number, number> {
  const bands = new Map<number, number>();
  for (const [ahead, score] of scores.toSorted((a, b) => b - a).entries())
    if (!bands.has(score)) bands.set(score, ahead < count ? -1 : Math.floor((10 * ahead) / scores.length));
  return bands;
}

/** The sets of pupils that should each be spread evenly, with how much that matters. */
function setsToSpread(pupils: Pupil[], bands: Map<number, number>): { members: Pupil[]; weight: number }[] {
  const traits: [weight: number, of: (pupil: Pupil) => unknown][] = [
    [NAME_WEIGHT, ({ name }) => name || undefined],
    [1, ({ junior }) => junior || undefined],
    [2, ({ grade }) => grade || undefined],
    [2, ({ boarder }) => boarder || undefined],
    [1, ({ boarder, sex }) => (boarder ? sex === 'M' : undefined)],
    [1, ({ score }) => (score === null ? null : bands.get(score))],
  ];
  return traits.flatMap(([weight, of]) =>
    [...groupBy(pupils, of)].flatMap(([value, members]) =>
      value !== undefined && members.length > 1 ? [{ members, weight }] : [],
    ),
  );
}

/**
 * Swaps units with the same numbers of boys and girls, so that sizes and demands keep holding, whenever that costs
 * nothing. The cost is the squared count of each set in each class, plus each class's squared surplus of marks, which
 * weighs more with every round. The number of swaps is fixed, so the result does not depend on the machine.
 */
export function level(units: Unit[], count: number, random: Random): void {
  const pupils = units.flatMap(({ members }) => members);
  const scores = pupils.flatMap(({ score }) => score ?? []);
  const mean = scores.reduce((sum, score) => sum + score, 0) / scores.length;
  const deviation = Math.sqrt(scores.reduce((sum, score) => sum + (score - mean) * (score - mean), 0) / scores.length);
  const sets = setsToSpread(pupils, bandsOf(scores, count));
  const setsOf = new Map<Pupil, number[]>(pupils.map((pupil) => [pupil, []]));
  for (const [set, { members }] of sets.entries()) for (const pupil of members) setsOf.get(pupil)!.push(set);
  const weights = Float64Array.from(sets, ({ weight }) => weight);

  const counts = new Int32Array(sets.length * count);
  const surplus = new Float64Array(count);
  const pieces = units.map((unit) => ({
    unit,
    sets: unit.members.flatMap((pupil) => setsOf.get(pupil)!),
    surplus: unit.members.reduce((sum, { score }) => sum + (score === null ? 0 : score - mean), 0),
  }));
  for (const piece of pieces) {
    surplus[piece.unit.at]! += piece.surplus;
    for (const set of piece.sets) counts[set * count + piece.unit.at]!++;
  }
  /** Gives the change in cost. */
  const move = (memberships: number[], from: number, to: number): number => {
    let cost = 0;
    for (const set of memberships)
      cost += weights[set]! * (counts[set * count + to]!++ - --counts[set * count + from]!);
    return cost;
  };
  const movable = pieces.filter(({ unit }) => unit.pinned === null);
  const alike = groupBy(movable, ({ unit }) => String(unit.sexes));
  const partners = movable.map(({ unit }) => alike.get(String(unit.sexes))!);
  const isBarred = (unit: Unit, leaving: Unit): boolean =>
    unit.rivals.some((rival) => rival !== leaving && rival.at === leaving.at);

  const swaps = Math.min(SWAPS_PER_ROUND.most, Math.max(SWAPS_PER_ROUND.least, SWAPS_PER_UNIT * movable.length));
  // Grade points lie closer together than marks, and are held to a finer tolerance.
  const allowed = Math.min(TOLERANCE, deviation / 200 || TOLERANCE) * Math.max(30, pupils.length / count);
  let weight = 1 / (allowed * allowed) / 4 ** (ROUNDS - 3);
  for (let round = 0; round < ROUNDS && movable.length > 0; round++) {
    for (let swap = 0; swap < swaps; swap++) {
      const chosen = random.below(movable.length);
      const a = movable[chosen]!;
      const b = random.pick(partners[chosen]!);
      const here = a.unit.at;
      const there = b.unit.at;
      if (here === there || isBarred(a.unit, b.unit) || isBarred(b.unit, a.unit)) continue;
      const gain = b.surplus - a.surplus;
      const spread = move(a.sets, here, there) + move(b.sets, there, here);
      if (spread + weight * gain * (gain + surplus[here]! - surplus[there]!) <= 0) {
        surplus[here]! += gain;
        surplus[there]! -= gain;
        a.unit.at = there;
        b.unit.at = here;
      } else {
        move(b.sets, here, there);
        move(a.sets, there, here);
      }
    }
    if (round < ROUNDS - 3) weight *= 4;
  }
}
