import { exact, isDecimal } from '../table/numbers.ts';
import { mapColumn, type Table } from '../table/table.ts';
import { splitTags } from './model.ts';
import type { OrderStep } from './rules-schema.ts';

/** One comparison: a small whole number for each candidate, lower being better. */
export type Levels = Int32Array;

/** Levels for decimals, highest first. What is not a number comes last. */
export function decimalLevels(texts: readonly string[]): Levels {
  // Doubles order decimals of up to 15 digits exactly, and sort far faster than big integers.
  if (texts.some((text) => text.length > 15))
    return exactLevels(texts.map((text) => (isDecimal(text) ? exact(text) : null)));
  const values = new Float64Array(texts.length).map((_, at) =>
    isDecimal(texts[at]!) ? -Number(texts[at]) : Number.POSITIVE_INFINITY,
  );
  return wholeLevels(values) ?? sortedLevels(values);
}

/** Whole numbers that lie close together, as ranks do, need no sorting. */
function wholeLevels(values: Float64Array): Levels | null {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let at = 0; at < values.length; at++) {
    const value = values[at]!;
    if (value === Number.POSITIVE_INFINITY) continue;
    if (!Number.isInteger(value)) return null;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  if (most < least || most - least > 2 * values.length) return null;
  const levels = new Int32Array(values.length);
  for (let at = 0; at < values.length; at++) levels[at] = Math.min(values[at]!, most + 1) - least;
  return levels;
}

function sortedLevels(values: Float64Array): Levels {
  const sorted = values.slice().sort();
  const levels = new Int32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle]! < values[at]!) low = middle + 1;
      else high = middle;
    }
    levels[at] = low;
  }
  return levels;
}

export function exactLevels(values: readonly (bigint | null)[]): Levels {
  const distinct = [...new Set(values)].filter((value) => value !== null).sort((a, b) => (a > b ? -1 : 1));
  const levels = new Map(distinct.map((value, level) => [value, level]));
  return Int32Array.from(values, (value) => (value === null ? distinct.length : levels.get(value)!));
}

function gradeLevels(table: Table, column: string, grades: string[]): Levels {
  return mapColumn(table.columns.get(column), table.rowCount, (text) =>
    grades.includes(text) ? grades.indexOf(text) : grades.length,
  );
}

export function lacksTag(table: Table, tag: string): Levels {
  return mapColumn(table.columns.get('tags'), table.rowCount, (text) => Number(!splitTags(text).includes(tag)));
}

/** The comparisons that one step of the order makes, most significant first. */
export function stepLevels(table: Table, step: OrderStep, grades: string[]): Levels[] {
  if ('score' in step) {
    const { codes, values } = table.columns.get(step.score)!;
    const levels = decimalLevels(values);
    return [codes.map((code) => levels[code]!)];
  }
  if ('grade' in step) return [gradeLevels(table, step.grade, grades)];
  if ('tag' in step) return [lacksTag(table, step.tag)];
  // Both remaining steps line the subjects up best first: counting grades compares the grades, the other the subjects.
  const countsGrades = 'gradeCounts' in step;
  const subjects = (countsGrades ? step.gradeCounts : step.bestSubjects).map((name) =>
    gradeLevels(table, name, grades),
  );
  const width = subjects.length;
  const result = subjects.map(() => new Int32Array(table.rowCount));
  const line = new Int32Array(width);
  for (let row = 0; row < table.rowCount; row++) {
    for (let subject = 0; subject < width; subject++) line[subject] = subjects[subject]![row]! * width + subject;
    line.sort();
    for (let at = 0; at < width; at++)
      result[at]![row] = countsGrades ? Math.floor(line[at]! / width) : line[at]! % width;
  }
  return result;
}

export interface Ranking {
  /** From 1; equals share a rank (1, 2, 2, 4). */
  ranks: Int32Array;
  bestFirst: Int32Array;
}

export function rankByLevels(comparisons: Levels[], count: number): Ranking {
  let bestFirst = new Int32Array(count).map((_, at) => at);
  // A stable counting sort for each comparison, least significant first.
  for (const levels of comparisons.toReversed()) {
    const starts = new Int32Array(levels.reduce((most, level) => Math.max(most, level), 0) + 2);
    for (let at = 0; at < count; at++) starts[levels[at]! + 1]!++;
    for (let level = 1; level < starts.length; level++) starts[level]! += starts[level - 1]!;
    const next = new Int32Array(count);
    for (let at = 0; at < count; at++) next[starts[levels[bestFirst[at]!]!]!++] = bestFirst[at]!;
    bestFirst = next;
  }
  const ranks = new Int32Array(count);
  for (let at = 0; at < count; at++) {
    const one = bestFirst[at]!;
    const before = bestFirst[at - 1] ?? -1;
    ranks[one] = at > 0 && comparisons.every((levels) => levels[one] === levels[before]) ? ranks[before]! : at + 1;
  }
  return { ranks, bestFirst };
}

export function rankCandidates(table: Table, order: OrderStep[], grades: string[]): Ranking {
  return rankByLevels(
    order.flatMap((step) => stepLevels(table, step, grades)),
    table.rowCount,
  );
}
