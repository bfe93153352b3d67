import { type Column, type InputProblem, quoted, type Table } from '../../rules/table/table.ts';
import { columnLetters, type Grid, rowTexts } from './grid.ts';

export interface WantedColumn {
  key: string;
  /** Its usual headers; messages use the first. */
  names: string[];
  required?: boolean;
}

/** A column of the file, and which wanted column it was taken for. */
export interface FoundColumn {
  index: number;
  header: string;
  key: string | null;
  cells: Column;
}

export interface FoundTable {
  sheet: string;
  /** Wanted columns under their keys, the others under their headers. */
  table: Table;
  columns: FoundColumn[];
  /** The last row of the header, counted from 1. */
  headerRow: number;
  /** Rows that were taken for notes or totals, counted from 1. */
  skippedRows: number[];
  problems: InputProblem[];
}

/** The user's own choice for a file's column, by its index: a wanted key, or null to leave it out. */
export type ColumnMapping = Record<string, string | null>;

const HEADER_SEARCH_ROWS = 30;
const TOTAL = /^(合 ?计|总 ?计|小 ?计|共 ?计|总人数|(grand |sub)?totals?|sum)([ :：(（\d].*)?$/i;
const NOTE =
  /^(#|[*※]|(备 ?注|注意?|注意事项|说 ?明|填表说明|[填制]表(人|日期|时间|单位)|审核人?|负责人|经办人|校长|联系人|[导打][出印](时间|日期)|(数据)?来源|notes?|source)[ :：(（\d]|共 ?\d+ ?[人名条行]|第 ?\d+ ?页)/i;

function headerKey(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_*※:-]/g, '');
}

function matcher(wanted: WantedColumn[]): (header: string) => string | null {
  const keys = new Map(
    wanted.toReversed().flatMap(({ key, names }) => names.map((name) => [headerKey(name), key] as const)),
  );
  return (header) => keys.get(headerKey(header)) ?? keys.get(headerKey(header).replace(/\(.*\)$/, '')) ?? null;
}

interface Header {
  grid: Grid;
  lastRow: number;
  headers: string[];
  keys: (string | null)[];
  matches: number;
}

function findHeader(grid: Grid, match: (header: string) => string | null): Header {
  const countMatches = (keys: (string | null)[]): number => new Set(keys.filter(Boolean)).size;
  const filled = (row: number): number => rowTexts(grid, row).filter(Boolean).length;
  let best: Header = { grid, lastRow: 0, headers: [], keys: [], matches: -1 };
  for (let row = 0; row < Math.min(grid.rowCount, HEADER_SEARCH_ROWS); row++) {
    const headers = rowTexts(grid, row);
    const keys = headers.map(match);
    const matches = countMatches(keys);
    // With no known header at all, the first full row is offered for mapping by hand.
    const isFuller = matches === 0 && best.matches === 0 && filled(row) > filled(best.lastRow);
    if (matches > best.matches || isFuller) best = { grid, lastRow: row, headers, keys, matches };
  }
  if (best.matches <= 0) return best;

  // In a header of two rows, each cell of the other row is empty, repeats this one, or is a title and no figure.
  const { lastRow, headers, keys } = best;
  const below = rowTexts(grid, lastRow + 1);
  const continues = (other: string[]): boolean =>
    other.some(Boolean) &&
    other.every((text) => !/^[\d.]+$/.test(text)) &&
    keys.some((key, at) => key && ['', headers[at]].includes(other[at])) &&
    other.some((text, at) => text && (match(text) || !headers[at] || headers[at] === headers[at - 1]));
  const isRepeat = (other: string[]): boolean =>
    other.some((text, at) => text && (text === headers[at] || match(text)));
  const above = lastRow > 0 ? rowTexts(grid, lastRow - 1) : [];
  const twoRowsDown = continues(below) && (isRepeat(below) || keys.every((key, at) => !key || !below[at]));
  const twoRowsUp = !twoRowsDown && above.some((text, at) => match(text) && ['', text].includes(headers[at]!));
  if (!twoRowsDown && !twoRowsUp) return best;
  const [upper, lower] = twoRowsDown ? [headers, below] : [above, headers];
  let group = '';
  const joinedKeys = upper.map((text, at) => {
    group = text || group;
    return lower[at]
      ? (match(group + lower[at]) ??
          match(lower[at]) ??
          (text === upper[at - 1] || text === upper[at + 1] ? null : match(text)))
      : match(text);
  });
  return {
    grid,
    lastRow: lastRow + Number(twoRowsDown),
    headers: upper.map((text, at) => lower[at] || text),
    keys: joinedKeys,
    matches: countMatches(joinedKeys),
  };
}

/** Finds the table in a file: its sheet, its header below any titles, and its rows without notes and totals. */
export function findTable(grids: Grid[], wanted: WantedColumn[], mapping: ColumnMapping = {}): FoundTable {
  const match = matcher(wanted);
  const blank: Grid = { name: '', rowCount: 0, columns: [] };
  const headers = (grids.length > 0 ? grids : [blank]).map((grid) => findHeader(grid, match));
  const withRows = headers.filter((header) => header.matches > 0 && header.grid.rowCount > header.lastRow + 1);
  const header = (withRows.length > 0 ? withRows : headers).reduce((best, one) =>
    one.matches > best.matches ? one : best,
  );
  const { grid } = header;
  const keys = grid.columns.map((_, at) => (at in mapping ? mapping[at]! : (header.keys[at] ?? null)));
  const { rows, skippedRows } = dataRows(header, keys);

  const pick = (codes: Int32Array): Int32Array =>
    rows.length > 0 && rows.at(-1)! - rows[0]! === rows.length - 1
      ? codes.subarray(rows[0], rows.at(-1)! + 1)
      : rows.map((row) => codes[row]!);
  const columns = grid.columns.map(
    ({ codes, values }, index): FoundColumn => ({
      index,
      header: header.headers[index] ?? '',
      key: keys[index]!,
      cells: { codes: pick(codes), values },
    }),
  );
  const table: Table = { rowCount: rows.length, columns: new Map(), sourceRows: rows.map((row) => row + 1) };
  const problems: InputProblem[] = [];
  const headerRow = header.lastRow + 1;
  const taken = new Map<string, FoundColumn>();
  for (const column of columns) {
    const name = column.key ?? column.header;
    const earlier = taken.get(name);
    if (earlier?.key && column.key) {
      const [first, second] = [earlier, column].map((one) => `${columnLetters(one.index)} 列${quoted(one.header)}`);
      problems.push({ row: headerRow, message: `${first}与 ${second}是同一项内容，无法确定用哪一列，请去掉其中一列` });
    } else if (name && (!earlier || column.key)) {
      taken.set(name, column);
      table.columns.set(name, column.cells);
    }
  }
  for (const { key, names, required } of wanted) {
    if (required && !keys.includes(key)) problems.push({ message: `找不到${quoted(names[0]!)}列，请检查表头` });
  }
  const twins = withRows.filter((other) => other.matches === header.matches);
  if (twins.length > 1) {
    problems.push({
      message: `工作表${twins.map((twin) => quoted(twin.grid.name)).join('、')}都有这样的数据，请合并到一张工作表，或分成几个文件`,
    });
  }
  return { sheet: grid.name, table, columns, headerRow, skippedRows, problems };
}

function dataRows(
  { grid, lastRow, headers }: Header,
  keys: (string | null)[],
): { rows: Int32Array; skippedRows: number[] } {
  const rows = new Int32Array(Math.max(0, grid.rowCount - lastRow - 1));
  const skippedRows: number[] = [];
  const { columns } = grid;
  const headerLines = [headers, rowTexts(grid, lastRow), ...(lastRow > 0 ? [rowTexts(grid, lastRow - 1)] : [])].map(
    (line) => line.join('\n'),
  );
  const leadingHeaders = new Set(headerLines.map((line) => line.split('\n').find(Boolean)));
  // Per distinct text: 0 empty, 1 ordinary, 2 may open a total, a note or a repeated header.
  const kinds = columns.map(() => [] as number[]);
  const kindOf = (at: number, code: number): number => {
    const text = columns[at]!.values[code]!;
    return text === '' ? 0 : TOTAL.test(text) || NOTE.test(text) || leadingHeaders.has(text) ? 2 : 1;
  };
  const isAside = (row: number): boolean => {
    const texts = rowTexts(grid, row);
    const filled = texts.filter(Boolean);
    if (headerLines.includes(texts.join('\n')) || TOTAL.test(filled[0]!)) return true;
    return (
      NOTE.test(filled[0]!) &&
      (new Set(filled).size === 1 ||
        keys.some((key, at) => key && !texts[at]) ||
        filled.every((text) => NOTE.test(text)))
    );
  };
  let count = 0;
  for (let row = lastRow + 1; row < grid.rowCount; row++) {
    let kind = 0;
    for (let at = 0; kind === 0 && at < columns.length; at++) {
      const code = columns[at]!.codes[row]!;
      if (kinds[at]!.length === 0) kinds[at] = new Array<number>(columns[at]!.values.length).fill(-1);
      if (kinds[at]![code] === -1) kinds[at]![code] = kindOf(at, code);
      kind = kinds[at]![code]!;
    }
    if (kind === 2 && isAside(row)) skippedRows.push(row + 1);
    else if (kind > 0) rows[count++] = row;
  }
  return { rows: rows.subarray(0, count), skippedRows };
}
