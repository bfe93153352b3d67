import { Decimal } from 'decimal.js';
import { exact, isDecimal } from '../table/numbers.ts';
import { isEntered, STATE_NAMES, type SubjectRule } from './model.ts';

const Exact = Decimal.clone({ precision: 200, toExpNeg: -200, toExpPos: 200 });

export interface BonusRule {
  combine: 'highest' | 'sum';
  cap: number | null;
}

export function bonusPoints(points: string[], { combine, cap }: BonusRule): string {
  const all = combine === 'sum' ? Exact.sum(0, ...points) : Exact.max(0, ...points);
  return Exact.min(all, cap ?? all).toString();
}

/** The entered subjects under a combined one, with their weights multiplied out, so that it is rounded only once. */
function leavesOf(subject: SubjectRule, subjects: SubjectRule[]): Map<SubjectRule, Decimal> {
  if (isEntered(subject)) return new Map([[subject, new Exact(1)]]);
  const leaves = new Map<SubjectRule, Decimal>();
  for (const { name, weight } of subject.parts) {
    for (const [leaf, inner] of leavesOf(subjects.find((one) => one.name === name)!, subjects))
      leaves.set(leaf, inner.times(weight).plus(leaves.get(leaf) ?? 0));
  }
  return leaves;
}

export function fullMarksOf(subject: SubjectRule, subjects: SubjectRule[]): number {
  return Exact.sum(
    ...[...leavesOf(subject, subjects)].map(([leaf, weight]) =>
      weight.times(leaf.conversion?.[0]?.high ?? leaf.fullMarks!),
    ),
  ).toNumber();
}

/** The mark that a cell counts as: an exemption is worth what the subject says. */
export function countedAs(cell: string, { exemptMarks }: SubjectRule): string {
  return cell === STATE_NAMES.exempt && exemptMarks !== null ? String(exemptMarks) : cell;
}

/**
 * A combined subject for every candidate. A part without a mark adds nothing; with no mark in any part there is no
 * total either, and the cell names the state.
 */
export function combine(
  subject: SubjectRule,
  subjects: SubjectRule[],
  entered: ReadonlyMap<string, string[]>,
  bonuses: string[],
): string[] {
  const terms = [...leavesOf(subject, subjects)].map(([leaf, weight]) => {
    const worth = (cell: string): bigint | null => {
      const mark = countedAs(cell, leaf);
      return isDecimal(mark) ? exact(weight.times(mark).toFixed()) : null;
    };
    const cells = entered.get(leaf.name)!;
    return { cells, worth: new Map([...new Set(cells)].map((cell) => [cell, worth(cell)])) };
  });
  const unit = exact(1) / 10n ** BigInt(subject.places);
  const texts = new Map<bigint, string>();
  return bonuses.map((bonus, row) => {
    let sum: bigint | null = null;
    for (const { cells, worth } of terms) {
      const value = worth.get(cells[row]!)!;
      if (value !== null) sum = (sum ?? 0n) + value;
    }
    if (sum === null) {
      const states = terms.map(({ cells }) => cells[row]!);
      return states.includes(STATE_NAMES.cancelled) ? STATE_NAMES.cancelled : states[0]!;
    }
    const units = (sum + (subject.addsBonus && bonus ? exact(bonus) : 0n) + unit / 2n) / unit;
    if (!texts.has(units)) texts.set(units, new Exact(`${units}e-${subject.places}`).toString());
    return texts.get(units)!;
  });
}
