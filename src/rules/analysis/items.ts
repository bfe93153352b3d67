import { describe, ratio, tidy, variance } from './statistics.ts';

const OUTER_SHARE = 0.27;

export interface ItemFigures {
  mean: number | null;
  difficulty: number | null;
  discrimination: number | null;
  reliability: number | null;
}

export function totalsOf(items: Float64Array[]): Float64Array {
  return (items[0] ?? new Float64Array()).map((_, pupil) =>
    tidy(items.reduce((total, item) => total + item[pupil]!, 0)),
  );
}

/** Each pupil's weight in the highest 27%. Equals on the border share its last places, so no row order matters. */
function upperWeights(totals: Float64Array): Float64Array {
  const size = Math.round(totals.length * OUTER_SHARE);
  const border = totals.slice().sort()[totals.length - size]!;
  const [above, on] = [
    totals.filter((total) => total > border).length,
    totals.filter((total) => total === border).length,
  ];
  return totals.map((total) => (total > border ? 1 : total === border ? (size - above) / on : 0) / size);
}

/** Gives the figures of any part of a paper, given the paper's totals. Every pupil has a mark for every item. */
export function itemAnalysis(totals: Float64Array): (items: Float64Array[], fullMarks: number) => ItemFigures {
  const canSplit = totals.length > 1 && variance(totals) > 0;
  const [upper, lower] = [upperWeights(totals), upperWeights(totals.map((total) => -total))];
  return (items, fullMarks) => {
    const part = totalsOf(items);
    const { mean } = describe(part);
    const gap = part.reduce((total, mark, pupil) => total + mark * (upper[pupil]! - lower[pupil]!), 0);
    const shared =
      items.length > 1 && part.length > 1
        ? ratio(
            items.reduce((total, item) => total + variance(item), 0),
            variance(part),
          )
        : null;
    return {
      mean,
      difficulty: ratio(mean, fullMarks),
      discrimination: canSplit ? gap / fullMarks : null,
      reliability: shared === null ? null : (items.length / (items.length - 1)) * (1 - shared),
    };
  };
}
