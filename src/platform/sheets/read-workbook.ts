import { isUtf8 } from 'node:buffer';
import * as XLSX from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel';
import { MEGABYTE } from '../../rules/sizes.ts';
import { columnOf } from '../../rules/table/table.ts';
import { invalid } from '../errors.ts';
import { isZip, openZip } from '../zip.ts';
import { fillMerged, textOf } from './cell-text.ts';
import { type Grid, pastLimits, type SheetLimits, tidyCell } from './grid.ts';
import { readLargeXlsx } from './read-large-xlsx.ts';

XLSX.set_cptable(codePages);

const GBK = 936;
const UTF8 = 65001;
/** Unpacked. Smaller files all go through SheetJS, which knows more of their oddities. */
const LARGE = 4 * MEGABYTE;

/** The visible sheets of a workbook. A string is a web page or XML that was saved as a spreadsheet. */
export async function readWorkbook(content: Buffer | string, limits: SheetLimits): Promise<Grid[]> {
  if (typeof content !== 'string' && isZip(content)) {
    const entries = await openZip(content, { entries: 5000, unpackedBytes: limits.unpackedBytes });
    const grids = entries.some(({ size }) => size > LARGE) && (await readLargeXlsx(entries, limits));
    if (grids) return grids;
  }
  const { data, codepage } = withCodePage(content);
  let book: XLSX.WorkBook;
  try {
    book = XLSX.read(data, {
      type: typeof content === 'string' ? 'string' : 'buffer',
      dense: true,
      raw: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
      codepage,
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

/** A dbf often names a Western code page whatever it holds, so its text decides. */
function withCodePage(content: Buffer | string): { data: Buffer | string; codepage?: number } {
  if (typeof content === 'string') return { data: content };
  if (isZip(content) || content[0] === 0xd0 || content.length < 32) return { data: content, codepage: GBK };
  const records = content.subarray(content.readUInt16LE(8));
  const isUnicode = isUtf8(records) && /\p{Script=Han}/u.test(records.toString());
  return { data: Buffer.from(content).fill(0, 29, 30), codepage: isUnicode ? UTF8 : GBK };
}

function gridOf(name: string, sheet: XLSX.WorkSheet, date1904: boolean, limits: SheetLimits): Grid {
  const rows = (sheet['!data'] ?? []) as (XLSX.CellObject[] | undefined)[];
  const width = rows.reduce((most, cells) => Math.max(most, cells?.length ?? 0), 0);
  if (rows.length > limits.rows + 100 || width > limits.columns || rows.length * width > limits.cells)
    throw pastLimits(limits);
  const columns = Array.from({ length: width }, (_, at) =>
    columnOf(Array.from(rows, (cells) => textOf(cells?.[at], date1904))),
  );
  fillMerged(columns, sheet['!merges'] ?? []);
  return {
    name,
    rowCount: rows.length,
    columns: columns.map(({ codes, values }) => ({ codes, values: values.map(tidyCell) })),
  };
}
