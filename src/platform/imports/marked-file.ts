import { columnLetters, type Grid, rowTexts } from '../sheets/grid.ts';
import type { Sheet, SheetCell } from '../sheets/write-workbook.ts';
import type { ImportColumns } from './importer.ts';
import type { ReadFile } from './read-rows.ts';

/** The user's own sheet, each bad cell in red and each finding beside its row. Mended, it can be uploaded as it is. */
export function markedSheets(grids: Grid[], { found, errors, warnings, changes }: ReadFile<ImportColumns>): Sheet[] {
  const grid = grids.find(({ name }) => name === found.sheet);
  if (!grid) return [{ name: '检查结果', rows: errors.map(({ message }) => [message]) }];
  const notes = new Map<number, string[]>([[found.headerRow, ['检查结果']]]);
  const note = (row: number | undefined, text: string): void => {
    notes.set(row ?? found.headerRow, [...(notes.get(row ?? found.headerRow) ?? []), text]);
  };
  for (const { row, column, message } of errors) note(row, column ? `${column}：${message}` : message);
  for (const { row, message } of warnings) if (row && !found.skippedRows.includes(row)) note(row, `提醒：${message}`);
  for (const { row, field, before, after } of changes) note(row, `${field}将由“${before}”改为“${after}”`);
  const badCells = new Set(errors.map(({ cell }) => cell));
  const rows = Array.from({ length: grid.rowCount }, (_, at): SheetCell[] => [
    ...rowTexts(grid, at).map((text, column) =>
      badCells.has(`${columnLetters(column)}${at + 1}`) ? { marked: text } : text,
    ),
    notes.get(at + 1)?.join('；'),
  ]);
  return [{ name: grid.name || '检查结果', rows }];
}
