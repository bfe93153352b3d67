import type { BatchRule } from './rules-schema.ts';

export interface NamedPlan {
  school: string;
  batch: string;
  category: string;
  from: string;
  area: string;
}

/** The rules carry the plan's empty seats over, but the school has no plan there to take them. */
export const LAPSES = -2;
const KEEPS = -1;

/** For each plan, the index of the plan that inherits its empty seats, or `KEEPS` or `LAPSES`. */
export function heirsOf(plans: NamedPlan[], batches: BatchRule[]): number[] {
  const keyOf = ({ school, batch, category, from, area }: NamedPlan): string =>
    [school, batch, category, from, area].join('\n');
  const byKey = new Map(plans.map((plan, index) => [keyOf(plan), index]));
  const categoriesIn = (batch: string): BatchRule['categories'] =>
    batches.find(({ name }) => name === batch)?.categories ?? [];
  return plans.map((plan) => {
    const to = categoriesIn(plan.batch).find(({ name }) => name === plan.category)?.unusedTo;
    if (!to) return KEEPS;
    const target = {
      school: plan.school,
      batch: to.batch,
      category: to.category ?? categoriesIn(to.batch)[0]?.name ?? '',
    };
    const found = ['', plan.from].flatMap((from) =>
      [plan.area, ''].map((area) => byKey.get(keyOf({ ...target, from, area }))),
    );
    return found.find((index) => index !== undefined) ?? LAPSES;
  });
}
