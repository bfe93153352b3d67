import { exact, isDecimal, showExact } from '../table/numbers.ts';
import { cellText } from '../table/table.ts';
import { ADJUSTED, type Outcome, type Placement, planNames } from './model.ts';
import type { Condition, Floor } from './rules-schema.ts';

/** Each school's lowest mark among those placed on a choice of their own in the floor's batch and category. */
function cutOffsFrom(placement: Placement, floor: Floor, outcome: Outcome): Map<string, bigint> {
  const names = placement.plans.map((plan) => planNames(placement, plan));
  const marks = placement.candidates.columns.get(floor.column);
  const lowest = new Map<string, bigint>();
  outcome.plan.forEach((index, candidate) => {
    const plan = names[index];
    const mark = cellText(marks, candidate);
    if (!plan || plan.batch !== floor.batch || (floor.category ?? plan.category) !== plan.category) return;
    if (outcome.choice[candidate] === ADJUSTED || !isDecimal(mark)) return;
    if (!lowest.has(plan.school) || exact(mark) < lowest.get(plan.school)!) lowest.set(plan.school, exact(mark));
  });
  return lowest;
}

/** A batch's floors as ordinary conditions, given what the batches before it came to. */
export function floorConditions(placement: Placement, batch: number, outcome: Outcome): Condition[] {
  const rule = placement.batches[batch]!;
  return rule.categories.flatMap(({ name, floor }) => {
    if (!floor) return [];
    const cutOffs = floor.batch ? cutOffsFrom(placement, floor, outcome) : new Map<string, bigint>();
    for (const [school, figure] of Object.entries(floor.cutOffs ?? {})) cutOffs.set(school, exact(figure));
    return [...cutOffs].map(([school, cutOff]) => ({
      school,
      batch: rule.name,
      category: name,
      column: floor.column,
      atLeast: showExact(cutOff - exact(floor.below)),
    }));
  });
}
