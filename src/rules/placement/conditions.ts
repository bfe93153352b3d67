import { exact, hasNoValue, isDecimal } from '../table/numbers.ts';
import { mapColumn, type Table } from '../table/table.ts';
import type { Condition } from './rules-schema.ts';

export function conditionApplies(
  condition: Condition,
  plan: { school: string; batch: string; category: string },
): boolean {
  return (['school', 'batch', 'category'] as const).every(
    (key) => condition[key] === undefined || condition[key] === plan[key],
  );
}

/** 1 for each candidate who fails the condition. */
export function failsCondition(table: Table, condition: Condition, grades: string[]): Int32Array {
  const flag = (name: string, test: (text: string) => boolean): Int32Array =>
    mapColumn(table.columns.get(name), table.rowCount, (text) => Number(test(text)));
  if ('oneOf' in condition) return flag(condition.column, (text) => !condition.oneOf.includes(text));
  if ('atLeast' in condition) {
    const margin = marginOver(condition.atLeast, grades);
    return flag(condition.column, (text) => margin(text) < 0);
  }
  const margin = marginOver(condition.atOrBelow, grades);
  const lows = condition.columns.map((name) => flag(name, (text) => margin(text) <= 0));
  return lows[0]!.map((_, row) => Number(lows.reduce((count, low) => count + low[row]!, 0) > condition.atMost));
}

/** Positive above the limit, zero on it, negative below it or without a value. */
function marginOver(limit: string | number, grades: string[]): (text: string) => number {
  if (typeof limit === 'string' && grades.includes(limit)) {
    return (text) => (hasNoValue(text) ? -1 : grades.indexOf(limit) - grades.indexOf(text));
  }
  const line = exact(limit);
  return (text) => (isDecimal(text) ? Number(exact(text) - line) : -1);
}
