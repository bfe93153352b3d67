import * as XLSX from '@e965/xlsx';

/** A spreadsheet keeps 15 digits of a number. */
const FIRST_INEXACT = 1e15;

export function textOf(cell: XLSX.CellObject | undefined, date1904: boolean): string {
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

/** A merged cell shows one value in every row that it covers. Across columns it stays in the first, as in a CSV. */
export function fillMerged(columns: { codes: Int32Array }[], merges: XLSX.Range[]): void {
  for (const { s: first, e: last } of merges) {
    const codes = columns[first.c]?.codes;
    codes?.fill(codes[first.r] ?? 0, first.r, last.r + 1);
  }
}
