import { z } from 'zod';
import { cellText } from '../../rules/table/table.ts';
import { inputProblem } from '../http/fields.ts';
import { columnLetters } from '../sheets/grid.ts';
import type { ImportColumns } from './importer.ts';
import type { ReadFile } from './read-rows.ts';

const SHOWN = 500;
const SAMPLE_ROWS = 20;

const firstOf = <Item extends z.ZodType>(item: Item) => z.object({ total: z.number(), items: z.array(item) });

export const previewSchema = z.object({
  uploadId: z.number(),
  rowCount: z.number(),
  summary: z.array(z.string()),
  errors: firstOf(inputProblem),
  warnings: firstOf(inputProblem),
  changes: firstOf(
    z.object({ row: z.number(), subject: z.string(), field: z.string(), before: z.string(), after: z.string() }),
  ),
  /** The file's columns and the importer's, for mapping by hand. */
  fileColumns: z.array(
    z.object({ index: z.number(), letter: z.string(), header: z.string(), key: z.string().nullable() }),
  ),
  wantedColumns: z.array(z.object({ key: z.string(), name: z.string(), required: z.boolean() })),
  /** The first rows as they were understood, by wanted key. */
  sample: z.array(z.object({ row: z.number(), cells: z.record(z.string(), z.string()) })),
});

export type Preview = z.output<typeof previewSchema>;

export function previewOf(
  uploadId: number,
  columns: ImportColumns,
  read: ReadFile<ImportColumns>,
  summary: string[],
): Preview {
  const { found, rows, errors, warnings, changes } = read;
  const first = <T>(items: T[]): { total: number; items: T[] } => ({
    total: items.length,
    items: items.slice(0, SHOWN),
  });
  const used = found.columns.filter((column) => column.key !== null);
  const sample = rows.slice(0, SAMPLE_ROWS).map((row) => {
    const at = found.table.sourceRows.indexOf(row.row);
    const cells = used.map(({ key, cells: column }) => {
      const value = row[key!];
      const { show } = columns[key!]!;
      return [key, show && value !== undefined ? show(value) : cellText(column, at)];
    });
    return { row: row.row, cells: Object.fromEntries(cells) };
  });
  return {
    uploadId,
    rowCount: found.table.rowCount,
    summary,
    errors: first(errors),
    warnings: first(warnings),
    changes: first(changes),
    fileColumns: found.columns.map(({ index, header, key }) => ({ index, letter: columnLetters(index), header, key })),
    wantedColumns: Object.entries(columns).map(([key, { names, required }]) => ({ key, name: names[0]!, required })),
    sample,
  };
}
