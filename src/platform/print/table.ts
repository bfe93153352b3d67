import { sumOf } from '../../rules/sum.ts';
import { type Sheet, shownCell } from '../sheets/write-workbook.ts';
import { A4, A4_LANDSCAPE, type Box, columnsOf, type Paper } from './paper.ts';

export interface TableLayout {
  /** Under the title, at the left: the unit, the class, the date. */
  caption?: string;
  /** At the foot of each page, such as places to sign. */
  footer?: string;
  /** Relative widths. By default they follow the contents. */
  widths?: number[];
  rowHeight?: number;
  /** Beside the title of every page. */
  seal?: Buffer | null;
  /** Draws above the table on its first page. */
  figure?(box: Box): void;
}

const MARGIN = 14;
const NUMBER_WIDTH = 6;
const FIGURE_HEIGHT = 75;

function naturalWidths(header: string[], rows: string[][]): number[] {
  const length = (text = ''): number => text.replace(/[^ -~]/gu, '..').length;
  return header.map(
    (name, at) =>
      3 +
      Math.min(
        40,
        rows.reduce((most, row) => Math.max(most, length(row[at])), Math.max(6, length(name))),
      ),
  );
}

/** A roster: the same `Sheet` that an export takes, with its title, header and page number on every page. */
export async function printTable(
  paper: Paper,
  sheet: Sheet,
  { caption, footer, widths, rowHeight = 7.5, seal, figure }: TableLayout = {},
): Promise<void> {
  const header = sheet.header ?? [];
  const rows = sheet.rows.map((row) => row.map(shownCell));
  const weights = widths ?? naturalWidths(header, rows);
  const total = sumOf(weights);
  const size = !widths && total > 105 ? A4_LANDSCAPE : A4;
  const band = (y: number, height: number) => ({ x: MARGIN, y, width: size.width - 2 * MARGIN, height });
  const [first, headerHeight, bottom] = [32, 9, size.height - 20];
  const perPage = Math.floor((bottom - first - headerHeight) / rowHeight);
  const displaced = figure ? Math.ceil(FIGURE_HEIGHT / rowHeight) : 0;
  const pages = Math.max(1, Math.ceil((rows.length + displaced) / perPage));
  const numbered = [widths ? total / 15 : NUMBER_WIDTH, ...weights];
  for (let page = 0; page < pages; page++) {
    await paper.page(size);
    if (seal) paper.image(seal, { x: size.width - MARGIN - 52, y: 5, width: 26, height: 26 });
    paper.text(sheet.name, band(12, 11), { size: 16, bold: true, align: 'center' });
    const [left, right] = columnsOf(band(25, 6), [5, 1]);
    paper.text(caption, left!, { size: 9.5 });
    paper.text(`共 ${rows.length} 条`, right!, { size: 9.5, align: 'right' });
    if (page === 0) figure?.(band(first, FIGURE_HEIGHT));
    const [top, start] = page === 0 ? [first + displaced * rowHeight, 0] : [first, page * perPage - displaced];
    columnsOf(band(top, headerHeight), numbered).forEach((box, at) => {
      paper.cell(['序号', ...header][at], box, { size: 9.5, bold: true, fill: '#eeeeee' });
    });
    rows.slice(start, (page + 1) * perPage - displaced).forEach((row, line) => {
      const cells = [start + line + 1, ...row];
      columnsOf(band(top + headerHeight + line * rowHeight, rowHeight), numbered).forEach((box, at) => {
        paper.cell(cells[at], box, { size: 9 });
      });
    });
    const [foot, number] = columnsOf(band(bottom + 2, 8), [4, 1]);
    paper.text(footer, foot!, { size: 9.5 });
    paper.text(`第 ${page + 1} 页，共 ${pages} 页`, number!, { size: 9, align: 'right' });
  }
}
