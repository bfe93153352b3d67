import { MEGABYTE } from '../../rules/sizes.ts';
import type { Column } from '../../rules/table/table.ts';
import { type Problem, tooLarge } from '../errors.ts';

/** One sheet as text, header and all. Row 0 is the file's first row. */
export interface Grid {
  name: string;
  rowCount: number;
  columns: Column[];
}

export interface SheetLimits {
  bytes: number;
  unpackedBytes: number;
  rows: number;
  columns: number;
  /** Rows times columns. */
  cells: number;
}

export const IMPORT_LIMITS: SheetLimits = {
  bytes: 100 * MEGABYTE,
  unpackedBytes: 500 * MEGABYTE,
  rows: 500_000,
  columns: 256,
  cells: 30_000_000,
};
/** A folder's preferences have a row for each choice. */
export const FOLDER_LIMITS: SheetLimits = {
  ...IMPORT_LIMITS,
  bytes: 400 * MEGABYTE,
  rows: 10_000_000,
  cells: 100_000_000,
};

export function pastLimits(limits: SheetLimits): Problem {
  return tooLarge(
    `表格过大：最多 ${limits.rows} 行、${limits.columns} 列、${limits.cells} 个单元格，请删去多余的行列或拆分文件`,
  );
}

/** Only ever printable ASCII with none of the marks that `tidyCell` removes. */
const PLAIN = /^[\w+-][\w+.-]*$/;

/**
 * A cell as its author meant it: no stray or invisible spaces, no full-width letters or digits, and none of the
 * wrappers that keep a long number as text. Chinese punctuation stays, since names contain it.
 */
export function tidyCell(raw: string): string {
  if (PLAIN.test(raw)) return raw;
  const text = raw
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]|(?!\s)\p{Cc}/gu, '')
    .replace(/[０-９Ａ-Ｚａ-ｚ＋－．／＠％]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .replace(/^['‘’`＇](?=[\w=+@-])/, '');
  return text.trim().normalize('NFC');
}

export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

export function rowTexts(grid: Grid, row: number): string[] {
  return grid.columns.map(({ codes, values }) => values[codes[row] ?? 0]!);
}
