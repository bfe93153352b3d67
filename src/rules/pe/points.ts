import { Decimal } from 'decimal.js';
import { parseFormula } from './formula.ts';
import type { Measure } from './reading.ts';

export const EXCEPTION_NAMES = {
  fixed: '免考：给固定分',
  share: '免考：按满分的百分比',
  floor: '保底分',
  deferred: '缓考',
};
export const TAKER_NAMES = { all: '必考', M: '男生必考', F: '女生必考', chosen: '选考' };

/** A formula, where there is one, goes before the steps. */
export interface Scale {
  formula: string;
  steps: [result: number, points: number][];
}

export interface PeEvent extends Measure {
  id: number;
  name: string;
  takers: keyof typeof TAKER_NAMES;
  fullPoints: number;
  weight: number;
  scales: Record<'M' | 'F', Scale>;
}

export interface Exception {
  eventId: number | null;
  kind: keyof typeof EXCEPTION_NAMES;
  amount: number;
}

export interface Athlete {
  sex: string | null;
  peChoices: string[];
}

export const isTimed = ({ kind }: Measure): boolean => kind === 'run' || kind === 'sprint';

export function takes({ sex, peChoices }: Athlete, { takers, name }: PeEvent): boolean {
  return takers === 'all' || takers === sex || (takers === 'chosen' && peChoices.includes(name));
}

/** The best total open to this sex: its required events, and the weightiest picks that each group allows. */
export function highestTotal(events: PeEvent[], groups: { events: string[]; max: number }[], sex: 'M' | 'F'): number {
  const worth = ({ fullPoints, weight }: PeEvent): Decimal => new Decimal(fullPoints).times(weight);
  const byWorth = events.filter(({ takers }) => takers === 'chosen').sort((a, b) => worth(b).comparedTo(worth(a)));
  const peChoices = groups.flatMap((group) =>
    byWorth
      .map(({ name }) => name)
      .filter((name) => group.events.includes(name))
      .slice(0, group.max),
  );
  return Decimal.sum(0, ...events.filter((event) => takes({ sex, peChoices }, event)).map(worth)).toNumber();
}

/** Points before weighting, from 0 to the event's full points. Null where there is no conversion that gives a number. */
export function pointsFor(event: PeEvent, sex: string | null, value: number | null): number | null {
  if (value === null) return 0;
  if (sex !== 'M' && sex !== 'F') return null;
  const { formula, steps } = event.scales[sex];
  if (formula) {
    const points = parseFormula(formula)(new Decimal(value));
    return points.isFinite() ? points.clamp(0, event.fullPoints).toDecimalPlaces(2).toNumber() : null;
  }
  const reached = steps.filter(([result]) => (isTimed(event) ? value <= result : value >= result));
  return steps.length > 0 ? Math.min(event.fullPoints, Math.max(0, ...reached.map(([, points]) => points))) : null;
}

/** A deferral stays open, and so gives null, until the result is in. */
function excepted(earned: Decimal | null, full: Decimal, exception: Exception | undefined): Decimal | null {
  if (!exception || exception.kind === 'deferred') return earned;
  if (exception.kind === 'share') return full.times(exception.amount).div(100);
  const amount = Decimal.min(full, exception.amount);
  return exception.kind === 'fixed' ? amount : earned && Decimal.max(earned, amount);
}

/** The weighted total, or null while something is missing. An exception's amount is in weighted points. */
export function totalOf(
  athlete: Athlete,
  events: PeEvent[],
  results: Map<number, number | null>,
  exceptions: Exception[],
): number | null {
  const exceptionFor = (id: number | null): Exception | undefined => exceptions.find(({ eventId }) => eventId === id);
  const own = events.filter((event) => takes(athlete, event));
  if (own.length === 0) return null;
  const fulls = own.map(({ fullPoints, weight }) => new Decimal(fullPoints).times(weight));
  const parts = own.map((event, at) => {
    const value = results.get(event.id);
    const isAwaited =
      value === undefined || (value === null && (exceptionFor(event.id) ?? exceptionFor(null))?.kind === 'deferred');
    const points = isAwaited ? null : pointsFor(event, athlete.sex, value);
    return excepted(
      points === null ? null : new Decimal(points).times(event.weight),
      fulls[at]!,
      exceptionFor(event.id),
    );
  });
  const sum = parts.includes(null) ? null : Decimal.sum(...(parts as Decimal[]));
  return (
    excepted(sum, Decimal.sum(...fulls), exceptionFor(null))
      ?.toDecimalPlaces(2)
      .toNumber() ?? null
  );
}
