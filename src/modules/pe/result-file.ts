import * as cells from '../../platform/imports/cells.ts';
import { type ImportColumn, type ImportColumns, optional, required } from '../../platform/imports/importer.ts';
import { type ReadFile, readRows } from '../../platform/imports/read-rows.ts';
import type { Grid } from '../../platform/sheets/grid.ts';
import { type Measure, readResult, showResult, USUAL_EVENTS } from '../../rules/pe/reading.ts';

/** `value` is null for a word in place of a result. */
export interface TypedResult {
  raw: string;
  value: number | null;
}

const NO_POINTS = ['缺考', '弃权', '弃考', '犯规'];
/** These need the city's approval, which a judge's sheet cannot give. */
export const NEED_APPROVAL = ['免考', '免试', '缓考'];

export function resultColumn(
  event: Measure & { name: string },
  describe = (value: number): string => showResult(event.kind, value),
): ImportColumn<TypedResult | undefined> {
  const names = [event.name, ...(USUAL_EVENTS.find(({ name }) => name === event.name)?.aliases ?? [])];
  const read = (raw: string): TypedResult => {
    if (NO_POINTS.includes(raw) || NEED_APPROVAL.includes(raw)) return { raw, value: null };
    const reading = readResult(cells.text(30)(raw), event);
    if ('fault' in reading) throw new cells.BadCell(reading.fault);
    return { raw, value: reading.value };
  };
  const hint = `${showResult(event.kind, event.least)}至${showResult(event.kind, event.most)}，或${NO_POINTS.join('、')}。空白表示不改动`;
  return optional(names, read, hint, ({ raw, value }) => (value === null ? raw : describe(value)));
}

/** Raw results as an import understands them, for the usual events. */
export function readPe(
  grids: Grid[],
): Pick<ReadFile<ImportColumns>, 'errors' | 'warnings'> & { header: string[]; rows: (string | number)[][] } {
  const columns: ImportColumns = {
    candidate: required(['准考证号', 'candidate', '考号', '报名号', '考生号', 'ticket_number'], cells.code),
    ...Object.fromEntries(USUAL_EVENTS.map((event) => [event.name, resultColumn(event)])),
  };
  const { rows, found, findings, errors, warnings } = readRows(grids, columns);
  const events = found.columns.flatMap(({ key }) => (key && key !== 'candidate' ? [key] : []));
  if (rows.length > 0 && events.length === 0)
    findings.error(0, null, '没有哪一列的表头是体育项目，如 1000米、50米、立定跳远');
  const lines = rows.flatMap((row) => {
    findings.once(row.row, 'candidate', row.candidate, '准考证号');
    return events.flatMap((event) => {
      const result: TypedResult | undefined = row[event];
      if (result?.value === null) findings.warning(row.row, event, `${result.raw}，没有成绩`);
      return result && result.value !== null ? [[row.candidate, event, result.value]] : [];
    });
  });
  return { header: ['candidate', 'event', 'value'], rows: lines, errors, warnings };
}
