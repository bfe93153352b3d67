import { cellText, type InputProblem, quoted } from '../../rules/table/table.ts';
import { type ColumnMapping, type FoundTable, findTable } from '../sheets/find-table.ts';
import { columnLetters, type Grid } from '../sheets/grid.ts';
import { BadCell } from './cells.ts';
import type { Findings, ImportColumn, ImportColumns, ImportRow } from './importer.ts';

export interface Change {
  row: number;
  subject: string;
  field: string;
  before: string;
  after: string;
  /** Puts the change into that candidate's history. */
  candidateId?: number;
}

export interface ReadFile<Columns> {
  found: FoundTable;
  /** The rows in which every cell could be read. */
  rows: ImportRow<Columns>[];
  findings: Findings<Columns>;
  errors: InputProblem[];
  warnings: InputProblem[];
  changes: Change[];
}

/** From a file's sheets to typed rows and errors by cell. It needs no database, so commands use it too. */
export function readRows<Columns extends ImportColumns>(
  grids: Grid[],
  columns: Columns,
  mapping: ColumnMapping = {},
): ReadFile<Columns> {
  const wanted = Object.entries(columns).map(([key, { names, required }]) => ({ key, names, required }));
  const found = findTable(grids, wanted, mapping);
  const { rowCount, sourceRows } = found.table;
  const errors = [...found.problems];
  const warnings: InputProblem[] = found.skippedRows.map((row) => ({
    row,
    message: '这一行看起来是合计、说明或重复的表头，已跳过',
  }));
  const changes: Change[] = [];
  const byKey = new Map(found.columns.map((column) => [column.key, column]));
  const located = (row: number, key: string | null, message: string): InputProblem => {
    const column = key === null ? undefined : byKey.get(key);
    const name = key === null ? undefined : column?.header || columns[key]?.names[0];
    return {
      row: row || undefined,
      column: name,
      cell: column && row ? `${columnLetters(column.index)}${row}` : undefined,
      message,
    };
  };
  const seen = new Map<string, Map<string | number, number>>();
  const findings: Findings<Columns> = {
    error: (row, key, message) => void errors.push(located(row, key, message)),
    warning: (row, key, message) => void warnings.push(located(row, key, message)),
    change: (row, subject, field, before, after, candidateId) =>
      void changes.push({ row, subject, field, before, after, candidateId }),
    has: (key) => byKey.has(key),
    once(row, key, identity, what) {
      if (!seen.has(key)) seen.set(key, new Map());
      const earlier = seen.get(key)!.get(identity);
      if (earlier === undefined) seen.get(key)!.set(identity, row);
      else findings.error(row, key, `${what}与第 ${earlier} 行重复`);
      return earlier === undefined;
    },
  };
  if (errors.length === 0 && rowCount === 0) errors.push({ message: '表头下面没有数据' });
  if (errors.length > 0) return { found, rows: [], findings, errors, warnings, changes };

  for (const { key, header, cells } of found.columns) {
    if (!key && cells.codes.some((code) => cells.values[code]))
      warnings.push({ message: `${header ? quoted(header) : '没有表头的一'}列不会导入` });
  }
  const rows = Array.from(sourceRows, (row): Record<string, unknown> | null => ({ row }));
  for (const [key, column] of Object.entries(columns)) {
    const cells = byKey.get(key)?.cells;
    if (!cells) continue;
    const values = new Array<unknown>(cells.values.length).fill(null);
    for (let at = 0; at < rowCount; at++) {
      const code = cells.codes[at]!;
      if (values[code] === null) values[code] = readCell(column, cellText(cells, at));
      const value = values[code];
      if (value instanceof BadCell) {
        findings.error(sourceRows[at]!, key, value.message);
        rows[at] = null;
      } else if (rows[at]) {
        rows[at]![key] = value;
      }
    }
  }
  return { found, rows: rows.filter(Boolean) as ImportRow<Columns>[], findings, errors, warnings, changes };
}

function readCell(column: ImportColumn<unknown>, text: string): unknown {
  if (text === '') return column.required ? new BadCell('不能为空') : undefined;
  try {
    return column.read(text);
  } catch (error) {
    if (error instanceof BadCell) return error;
    throw error;
  }
}
