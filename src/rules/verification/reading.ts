// The verifier's own reading of the rules. It takes the checked folder from the engine's side, and nothing else.
import { createHash } from 'node:crypto';
import { Decimal } from 'decimal.js';
import type { Placement, Plan, PriorityList } from '../placement/model.ts';
import type { BatchRule, Condition, OrderStep } from '../placement/rules-schema.ts';
import { cellText } from '../table/table.ts';

const Exact = Decimal.clone({ precision: 80 });
const NO_MARK = new Exact(Number.NEGATIVE_INFINITY);

/** One candidate asking for one plan at one choice. */
export interface Claim {
  candidate: number;
  plan: number;
  choice: number;
  ownMark: Decimal | undefined;
}

export class Reading {
  private readonly numbers = new Map<string, Decimal>();
  private readonly tickets = new Map<string, string>();
  private readonly plansAt = new Map<string, number[]>();
  private readonly conditionsOf: Condition[][];
  private readonly listsOf: PriorityList[][];
  private readonly keys: (number | Decimal)[][];
  /** Each candidate's position under the common order; equals share one. */
  private readonly position: Int32Array;
  private readonly scoreAt: number;

  constructor(private readonly placement: Placement) {
    const { plans, conditions, priorities, schools, batches, order, candidateIds } = placement;
    plans.forEach((plan, index) => {
      const key = `${plan.batch} ${plan.school} ${plan.from}`;
      this.plansAt.set(key, [...(this.plansAt.get(key) ?? []), index]);
    });
    const matches = (wanted: string | undefined, actual: string): boolean => !wanted || wanted === actual;
    const covers = (rule: { batch?: string; category?: string }, plan: Plan): boolean =>
      matches(rule.batch, batches[plan.batch]!.name) && matches(rule.category, this.categoryOf(plan).name);
    this.conditionsOf = plans.map((plan) =>
      conditions.filter((one) => matches(one.school, schools[plan.school]!) && covers(one, plan)),
    );
    const narrowFirst = priorities.toSorted((a, b) => +!a.category - +!b.category || +!a.batch - +!b.batch);
    this.listsOf = plans.map((plan) => narrowFirst.filter((list) => list.school === plan.school && covers(list, plan)));

    this.keys = candidateIds.map((_, candidate) => order.flatMap((step) => this.keyOf(step, candidate)));
    this.scoreAt = this.keys[0]?.findIndex((part) => typeof part !== 'number') ?? -1;
    this.position = new Int32Array(candidateIds.length);
    const sorted = [...candidateIds.keys()].sort((a, b) => compareKeys(this.keys[a]!, this.keys[b]!));
    sorted.forEach((candidate, at) => {
      const equal = at > 0 && compareKeys(this.keys[candidate]!, this.keys[sorted[at - 1]!]!) === 0;
      this.position[candidate] = equal ? this.position[sorted[at - 1]!]! : at;
    });
  }

  categoryOf(plan: Plan): BatchRule['categories'][number] {
    return this.placement.batches[plan.batch]!.categories[plan.category]!;
  }

  /** Every plan that the candidate listed and may enter in this batch, in the order of their wishes. */
  claims(batch: number, candidate: number): Claim[] {
    const lists = this.placement.preferences[batch]!;
    const claims: Claim[] = [];
    for (let entry = lists.starts[candidate]!; entry < lists.starts[candidate + 1]!; entry++) {
      const named = this.placement.categoryNames[lists.category[entry]!];
      claims.push(...this.claimsAt(batch, candidate, lists.school[entry]!, lists.choice[entry]!, named));
    }
    return claims;
  }

  /** The plans of one school that the candidate may enter, in the order in which they are tried. */
  claimsAt(batch: number, candidate: number, school: number, choice: number, named?: string): Claim[] {
    const { plans } = this.placement;
    const from = this.text('from', candidate);
    const at = `${batch} ${school} `;
    const offered = [...((from && this.plansAt.get(at + from)) || []), ...(this.plansAt.get(at) ?? [])];
    offered.sort(
      (a, b) =>
        plans[a]!.category - plans[b]!.category ||
        +!plans[a]!.from - +!plans[b]!.from ||
        +!plans[a]!.area - +!plans[b]!.area,
    );
    const claims: Claim[] = [];
    for (const plan of offered) {
      if (named !== undefined && named !== this.categoryOf(plans[plan]!).name) continue;
      const mark = this.listsOf[plan]!.find((list) => list.marks.has(candidate))?.marks.get(candidate);
      if ((this.listsOf[plan]!.length > 0 && !mark) || !this.mayEnter(plan, candidate)) continue;
      claims.push({ candidate, plan, choice, ownMark: mark ? this.number(mark) : undefined });
    }
    return claims;
  }

  /** Fixes the batch's floors, from those whom earlier batches placed on their own choices. */
  setFloors(batch: number, earlier: Claim[]): void {
    const { plans, batches, schools } = this.placement;
    for (const [category, { floor }] of batches[batch]!.categories.entries()) {
      if (!floor) continue;
      const cutOffs = new Map<number, Decimal>();
      for (const claim of earlier) {
        const plan = plans[claim.plan]!;
        const mark = this.number(this.text(floor.column, claim.candidate));
        const counts =
          batches[plan.batch]!.name === floor.batch && [undefined, this.categoryOf(plan).name].includes(floor.category);
        if (counts && mark.isFinite()) cutOffs.set(plan.school, Exact.min(mark, cutOffs.get(plan.school) ?? mark));
      }
      for (const [school, figure] of Object.entries(floor.cutOffs ?? {}))
        cutOffs.set(schools.indexOf(school), new Exact(figure));
      plans.forEach((plan, index) => {
        const cutOff = plan.batch === batch && plan.category === category && cutOffs.get(plan.school);
        if (cutOff)
          this.conditionsOf[index]!.push({ column: floor.column, atLeast: cutOff.minus(floor.below).toFixed() });
      });
    }
  }

  /** Negative when the plan prefers `a`, zero when it cannot tell them apart. */
  compare(batch: BatchRule, a: Claim, b: Claim): number {
    let verdict = 0;
    if (batch.method === 'tiers') verdict = this.tier(batch, a) - this.tier(batch, b);
    if (batch.method === 'tiers' || batch.method === 'sequential') verdict ||= a.choice - b.choice;
    if (a.ownMark && b.ownMark) verdict ||= b.ownMark.cmp(a.ownMark);
    verdict ||=
      batch.method === 'penalty'
        ? compareKeys(this.penalised(batch, a), this.penalised(batch, b))
        : this.position[a.candidate]! - this.position[b.candidate]!;
    if (verdict !== 0 || batch.ties !== 'lottery' || a.candidate === b.candidate) return verdict;
    return this.ticket(batch, a) < this.ticket(batch, b) ? -1 : 1;
  }

  private mayEnter(index: number, candidate: number): boolean {
    const plan = this.placement.plans[index]!;
    const { needsTag } = this.categoryOf(plan);
    if (plan.area && plan.area !== this.text('area', candidate)) return false;
    if (needsTag && !this.hasTag(needsTag, candidate)) return false;
    return this.conditionsOf[index]!.every((condition) => {
      if ('oneOf' in condition) return condition.oneOf.includes(this.text(condition.column, candidate));
      if ('atLeast' in condition) return this.against(condition.atLeast, condition.column, candidate) >= 0;
      return (
        condition.columns.filter((column) => this.against(condition.atOrBelow, column, candidate) <= 0).length <=
        condition.atMost
      );
    });
  }

  private against(limit: string | number, column: string, candidate: number): number {
    const grade = typeof limit === 'string' ? this.placement.grades.indexOf(limit) : -1;
    return grade >= 0 ? grade - this.grade(column, candidate) : this.number(this.text(column, candidate)).cmp(limit);
  }

  /** Small numbers are better when lower, marks when higher. */
  private keyOf(step: OrderStep, candidate: number): (number | Decimal)[] {
    if ('score' in step) return [this.number(this.text(step.score, candidate))];
    if ('grade' in step) return [this.grade(step.grade, candidate)];
    if ('tag' in step) return [this.hasTag(step.tag, candidate) ? 0 : 1];
    if ('gradeCounts' in step) {
      const held = step.gradeCounts.map((column) => this.grade(column, candidate));
      return this.placement.grades.map((_, grade) => held.filter((one) => one !== grade).length);
    }
    const held = step.bestSubjects.map((column) => this.grade(column, candidate));
    return [...held.keys()].sort((a, b) => held[a]! - held[b]! || a - b);
  }

  private score({ candidate }: Claim): Decimal {
    return this.keys[candidate]![this.scoreAt] as Decimal;
  }

  private tier(batch: BatchRule, claim: Claim): number {
    return -batch.lines!.filter((line) => this.score(claim).gte(line)).length;
  }

  private penalised(batch: BatchRule, claim: Claim): (number | Decimal)[] {
    const penalty = batch.penalties![claim.choice - 1] ?? batch.penalties!.at(-1)!;
    return this.keys[claim.candidate]!.with(this.scoreAt, this.score(claim).minus(penalty));
  }

  private ticket(batch: BatchRule, { candidate }: Claim): string {
    const text = `${batch.seed}:${this.placement.candidateIds[candidate]}`;
    if (!this.tickets.has(text)) this.tickets.set(text, createHash('sha256').update(text).digest('hex'));
    return this.tickets.get(text)!;
  }

  private text(column: string, candidate: number): string {
    return cellText(this.placement.candidates.columns.get(column), candidate);
  }

  private hasTag(tag: string, candidate: number): boolean {
    return this.text('tags', candidate)
      .split(/[\s,，、;；]/)
      .includes(tag);
  }

  private grade(column: string, candidate: number): number {
    const at = this.placement.grades.indexOf(this.text(column, candidate));
    return at < 0 ? this.placement.grades.length : at;
  }

  private number(text: string): Decimal {
    if (text === '' || text === '缺考') return NO_MARK;
    if (!this.numbers.has(text)) this.numbers.set(text, new Exact(text));
    return this.numbers.get(text)!;
  }
}

function compareKeys(a: (number | Decimal)[], b: (number | Decimal)[]): number {
  for (let at = 0; at < a.length; at++) {
    const part = a[at]!;
    if (part === b[at]) continue;
    const verdict = typeof part === 'number' ? part - (b[at] as number) : (b[at] as Decimal).cmp(part);
    if (verdict !== 0) return verdict;
  }
  return 0;
}
