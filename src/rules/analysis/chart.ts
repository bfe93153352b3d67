/** The named columns against the first one. `skip` leaves out leading rows, such as a sum. */
export interface ChartSpec {
  kind: 'bar' | 'stack' | 'line' | 'box';
  columns: string[];
  skip?: number;
}

export interface Plot {
  /** Along the horizontal axis. */
  labels: string[];
  /** One value for each label, NaN where it is undefined. A box plot has five series, from lowest to highest. */
  series: { name: string; values: number[] }[];
}

const MOST_LINES = 12;

/** What a report's chart shows, on the page and on paper alike. */
export function plotOf(
  { columns, rows: all }: { columns: { name: string }[]; rows: { cells: (string | number | null)[] }[] },
  { kind, columns: names, skip = 0 }: ChartSpec,
): Plot {
  const rows = all.slice(skip).map(({ cells }) => cells);
  const figure = (cells: unknown[], name: string): number => {
    const cell = cells[columns.findIndex((column) => column.name === name)];
    return typeof cell === 'number' ? cell : Number.NaN;
  };
  if (kind === 'line')
    return {
      labels: names,
      series: rows
        .slice(0, MOST_LINES)
        .map((cells) => ({ name: String(cells[0]), values: names.map((name) => figure(cells, name)) })),
    };
  return {
    labels: rows.map(([label]) => String(label)),
    series: names.map((name) => ({ name, values: rows.map((cells) => figure(cells, name)) })),
  };
}
