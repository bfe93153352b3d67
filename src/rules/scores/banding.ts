import { repeated } from '../placement/check-rules.ts';
import { exact, isDecimal } from '../table/numbers.ts';
import type { Boundary, Share } from './model.ts';

export interface Band {
  grade: string;
  /** The lowest mark that gets this grade; null for an empty band. */
  cut: string | null;
  count: number;
}

export interface Banding {
  /** How many have a mark. */
  base: number;
  bands: Band[];
  /** Empty for what is not a mark. */
  gradeOf(mark: string): string;
}

export function sharesFault(shares: Share[]): string | null {
  const [twice] = repeated(shares.map(({ grade }) => grade));
  if (twice) return `等级 ${twice} 重复`;
  if (shares.some(({ share }, at) => share < (shares[at - 1]?.share ?? 0))) return '比例是累计的，后一级不能小于前一级';
  return shares.at(-1)?.share === 100 ? null : '比例是累计的，最后一级应为 100';
}

/** The distinct marks, highest first, each with how many candidates have it or more. */
function stepsOf(marks: Iterable<string>): { value: bigint; text: string; reached: number }[] {
  const counts = new Map<string, number>();
  for (const mark of marks) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  const sorted = [...counts]
    .filter(([text]) => isDecimal(text))
    .map(([text, count]) => ({ value: exact(text), text, count }))
    .sort((a, b) => Number(b.value - a.value));
  let reached = 0;
  return sorted
    .map(({ value, text, count }) => {
      reached += count;
      return { value, text, reached };
    })
    .filter(({ value }, at) => value !== sorted[at + 1]?.value);
}

/** `movedCuts` gives a grade its lowest mark outright, in place of its share. */
export function band(
  marks: Iterable<string>,
  shares: Share[],
  boundary: Boundary,
  movedCuts: ReadonlyMap<string, string> = new Map(),
): Banding {
  const steps = stepsOf(marks);
  const reached = [0, ...steps.map((step) => step.reached)];
  const base = reached.at(-1)!;
  const whole = exact(100);
  /** How many of the steps lie above the cut. */
  const stepsAbove = (share: number): number => {
    const target = exact(share) * BigInt(base);
    const excess = (count: number): bigint => BigInt(count) * whole - target;
    const up = reached.findIndex((count) => excess(count) >= 0n);
    const down = excess(reached[up]!) === 0n ? up : up - 1;
    if (boundary !== 'nearest') return boundary === 'up' ? up : down;
    return excess(reached[up]!) <= -excess(reached[down]!) ? up : down;
  };
  let start = 0;
  const bands = shares.map(({ grade, share }, at): Band => {
    const moved = at < shares.length - 1 ? movedCuts.get(grade) : undefined;
    const line = moved === undefined ? null : exact(moved);
    const end = Math.max(start, line === null ? stepsAbove(share) : steps.filter(({ value }) => value >= line).length);
    const count = reached[end]! - reached[start]!;
    start = end;
    return { grade, count, cut: count > 0 ? (moved ?? steps[end - 1]!.text) : null };
  });
  const lines = bands.flatMap(({ grade, cut }) => (cut === null ? [] : [{ grade, line: exact(cut) }]));
  const known = new Map<string, string>();
  const gradeOf = (mark: string): string => {
    if (!known.has(mark)) {
      const value = isDecimal(mark) ? exact(mark) : null;
      known.set(mark, value === null ? '' : (lines.find(({ line }) => value >= line) ?? shares.at(-1)!).grade);
    }
    return known.get(mark)!;
  };
  return { base, bands, gradeOf };
}
