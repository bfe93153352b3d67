import * as XLSX from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel';
import { columnOf } from '../../rules/table/table.ts';
import { invalid } from '../errors.ts';
import { isZip, openZip } from '../zip.ts';
import { type Grid, pastLimits, type SheetLimits, tidyCell } from './grid.ts';

XLSX.set_cptable(codePages);

const GBK = 936;
/** A spreadsheet keeps 15 digits of a number. */
const FIRST_INEXACT = 1e15;

/** The visible sheets of a workbook. A string is a web page or XML that was saved as a spreadsheet. */
export async function readWorkbook(content: Buffer | string, limits: SheetLimits): Promise<Grid[]> {
  if (typeof content !== 'string' && isZip(content))
    await openZip(content, { entries: 5000, unpackedBytes: limits.unpackedBytes });
  let book: XLSX.WorkBook;
  try {
    book = XLSX.read(content, {
      type: typeof content === 'string' ? 'string' : 'buffer',
      dense: true,
      raw: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
      codepage: typeof content === 'string' ? undefined : GBK,
      sheetRows: limits.rows + 101,
    });
  } catch (error) {
    if (/password|encrypt/i.test(String(error))) throw invalid('locked-file', '文件设置了打开密码，请去掉密码后再上传');
    throw invalid('unknown-format', '文件已损坏，或不是表格文件，请用 Excel 或 WPS 另存为 .xlsx 后再试');
  }
  const date1904 = Boolean(book.Workbook?.WBProps?.date1904);
  return book.SheetNames.filter((_, at) => !book.Workbook?.Sheets?.[at]?.Hidden).map((name) =>
    gridOf(name, book.Sheets[name] ?? {}, date1904, limits),
  );
}

function gridOf(name: string, sheet: XLSX.WorkSheet, date1904: boolean, limits: SheetLimits): Grid {
  const rows = (sheet['!data'] ?? []) as (XLSX.CellObject[] | undefined)[];
  const width = rows.reduce((most, cells) => Math.max(most, cells?.length ?? 0), 0);
  if (rows.length > limits.rows + 100 || width > limits.columns || rows.length * width > limits.cells)
    throw pastLimits(limits);
  const columns = Array.from({ length: width }, (_, at) =>
    columnOf(Array.from(rows, (cells) => textOf(cells?.[at], date1904))),
  );
  // A merged cell shows one value in every row that it covers. Across columns it stays in the first, as in a CSV.
  for (const { s: first, e: last } of sheet['!merges'] ?? []) {
    const codes = columns[first.c]?.codes;
    codes?.fill(codes[first.r] ?? 0, first.r, last.r + 1);
  }
  return {
    name,
    rowCount: rows.length,
    columns: columns.map(({ codes, values }) => ({ codes, values: values.map(tidyCell) })),
  };
}

function textOf(cell: XLSX.CellObject | undefined, date1904: boolean): string {
  if (cell?.v === undefined || cell.t === 'z') return '';
  if (cell.t === 'e') return '#错误';
  if (cell.t === 'b') return cell.v ? '是' : '否';
  if (cell.v instanceof Date) return cell.v.toISOString().slice(0, 10);
  if (typeof cell.v !== 'number') return String(cell.v);
  const format = typeof cell.z === 'string' ? cell.z : '';
  if (format && format !== 'General' && XLSX.SSF.is_date(format)) {
    const hasTime = !Number.isInteger(cell.v);
    const shape = cell.v < 1 ? 'h:mm:ss' : `yyyy-mm-dd${hasTime ? ' hh:mm:ss' : ''}`;
    return XLSX.SSF.format(shape, cell.v, { date1904 });
  }
  // Written as a spreadsheet would show it, so that whoever reads the cell can tell that digits were lost.
  if (Math.abs(cell.v) >= FIRST_INEXACT) return cell.v.toExponential(5).toUpperCase();
  const text = String(Number(cell.v.toPrecision(15)));
  return /^0{2,}$/.test(format) ? text.padStart(format.length, '0') : text;
}
