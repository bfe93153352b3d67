import { createHash } from 'node:crypto';
import { gatesOf, passes, planFinder } from './eligibility.ts';
import type { Outcome, Placement, Plan } from './model.ts';
import { rankByLevels, stepLevels } from './order.ts';
import { type Applications, SeatHolder } from './seat-holder.ts';
import { type Standing, standingOf } from './standing.ts';

export interface Result extends Outcome {
  /** For each plan: its own seats plus those carried over to it. */
  capacity: Int32Array;
  placed: Int32Array;
  /** For each plan: empty seats that the rules carry over but that found no plan to go to. */
  lapsed: Int32Array;
  /** Where each placed candidate stood at their plan. */
  major: Float64Array;
  minor: Int32Array;
}

/** Above any level of a school's own marks, so that the method's precedence is compared first. */
const PRIORITY_SPAN = 2 ** 26;

/** The candidate-optimal stable placement, batch after batch, by deferred acceptance. */
export function place(placement: Placement): Result {
  const { candidates, plans } = placement;
  const count = candidates.rowCount;
  const steps = placement.order.map((step) => stepLevels(candidates, step, placement.grades));
  const ranking = rankByLevels(steps.flat(), count);
  const result: Result = {
    plan: new Int32Array(count).fill(-1),
    choice: new Int32Array(count),
    capacity: Int32Array.from(plans, (plan) => plan.seats),
    placed: new Int32Array(plans.length),
    lapsed: new Int32Array(plans.length),
    major: new Float64Array(count),
    minor: new Int32Array(count),
  };
  placement.batches.forEach((rule, batch) => {
    placeBatch(placement, batch, standingOf(placement, rule, steps, ranking), ranking.bestFirst, result);
    result.placed.fill(0);
    for (const plan of result.plan) if (plan >= 0) result.placed[plan]!++;
    carryOver(placement, batch, result);
  });
  return result;
}

function placeBatch(
  placement: Placement,
  batch: number,
  standing: Standing,
  bestFirst: Int32Array,
  result: Result,
): void {
  const rule = placement.batches[batch]!;
  const lists = placement.preferences[batch]!;
  const gates = gatesOf(placement, batch);
  const plansFor = planFinder(placement);
  const { major, minor } = result;
  const applications: Applications = {
    major,
    minor,
    tieBreak: rule.ties === 'lottery' ? lottery(rule.seed!, placement.candidateIds) : null,
  };
  const waiting: number[] = [];
  const release = (candidate: number): void => {
    result.plan[candidate] = -1;
    result.choice[candidate] = 0;
    waiting.push(candidate);
  };
  const holders = Array.from(
    result.capacity,
    (seats) => new SeatHolder(seats, rule.ties === 'admit-none', applications, release),
  );
  const nextEntry = lists.starts.slice();

  // A released candidate retries their current choice from its first plan: a plan that refused once refuses again.
  const apply = (candidate: number): void => {
    for (let entry = nextEntry[candidate]!; entry < lists.starts[candidate + 1]!; entry++) {
      const choice = lists.choice[entry]!;
      const named = lists.category[entry]!;
      for (const gate of gates[lists.school[entry]!]!) {
        if ((named >= 0 && named !== gate.category) || !passes(gate, candidate)) continue;
        major[candidate] =
          standing.precedence(candidate, choice) * PRIORITY_SPAN + (gate.priorities?.get(candidate) ?? 0);
        minor[candidate] = standing.rank(candidate, choice);
        for (const plan of plansFor(gate, candidate)) {
          result.plan[candidate] = plan;
          result.choice[candidate] = choice;
          nextEntry[candidate] = entry;
          if (holders[plan]!.offer(candidate)) return;
        }
      }
    }
    result.plan[candidate] = -1;
    result.choice[candidate] = 0;
  };

  // Any order gives the same result; best first displaces the fewest.
  for (const candidate of bestFirst) {
    if (result.plan[candidate]! >= 0) continue;
    apply(candidate);
    while (waiting.length > 0) apply(waiting.pop()!);
  }
}

function lottery(seed: string, ids: string[]): (a: number, b: number) => number {
  const tickets = new Array<string | undefined>(ids.length);
  const ticket = (candidate: number): string => {
    tickets[candidate] ??= createHash('sha256').update(`${seed}:${ids[candidate]}`).digest('hex');
    return tickets[candidate];
  };
  return (a, b) => Number(ticket(a) > ticket(b)) - Number(ticket(a) < ticket(b));
}

function carryOver({ batches, plans }: Placement, batch: number, result: Result): void {
  if (!batches[batch]!.categories.some(({ unusedTo }) => unusedTo)) return;
  const keyOf = (plan: Omit<Plan, 'seats'>): string =>
    [plan.school, plan.batch, plan.category, plan.from, plan.area].join('\n');
  const byKey = new Map(plans.map((plan, index) => [keyOf(plan), index]));
  plans.forEach((plan, index) => {
    const to = plan.batch === batch && batches[batch]!.categories[plan.category]!.unusedTo;
    const empty = result.capacity[index]! - result.placed[index]!;
    if (!to || empty <= 0) return;
    const later = batches.findIndex(({ name }) => name === to.batch);
    const category = to.category ? batches[later]!.categories.findIndex(({ name }) => name === to.category) : 0;
    const target = ['', plan.from]
      .flatMap((from) =>
        [plan.area, ''].map((area) => byKey.get(keyOf({ school: plan.school, batch: later, category, from, area }))),
      )
      .find((found) => found !== undefined);
    if (target === undefined) result.lapsed[index] = empty;
    else result.capacity[target]! += empty;
  });
}
