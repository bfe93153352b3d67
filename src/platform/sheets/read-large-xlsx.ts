// SheetJS holds a sheet's XML as one string and makes an object of every cell. A large xlsx in the usual form is read
// here instead, a piece at a time and straight into columns. Any other form is left to SheetJS.

import { isUtf8 } from 'node:buffer';
import * as XLSX from '@e965/xlsx';
import { MEGABYTE } from '../../rules/sizes.ts';
import type { ZipEntry } from '../zip.ts';
import { fillMerged, textOf } from './cell-text.ts';
import { type Grid, pastLimits, type SheetLimits, tidyCell } from './grid.ts';

const PIECE = MEGABYTE;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** XML is scanned as Latin-1, one character a byte, and only the text that is kept is decoded. */
function decoded(raw: string): string {
  const text = /[\x80-\xff]/.test(raw) ? Buffer.from(raw, 'latin1').toString() : raw;
  if (!/&|_x/.test(text)) return text;
  return text
    .replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|(\w{2,4}));/gi, (whole, code, name) =>
      code ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)) : (ENTITIES[name] ?? whole),
    )
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function attribute(tag: string, name: string): string | undefined {
  const at = tag.indexOf(` ${name}="`) + name.length + 3;
  return at < name.length + 3 ? undefined : tag.slice(at, tag.indexOf('"', at));
}

function tags(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<${name} [^<>]*>`, 'g')) ?? [];
}

/** The runs of a string, without its phonetic guide. */
function stringIn(xml: string): string {
  const guide = xml.indexOf('<rPh');
  const end = guide < 0 ? xml.length : guide;
  let text = '';
  for (let close = xml.indexOf('</t>'); close >= 0 && close < end; close = xml.indexOf('</t>', close + 4)) {
    const open = xml.lastIndexOf('<', close - 1);
    text += xml.slice(xml.indexOf('>', open) + 1, close);
  }
  return decoded(text);
}

function* pieces(xml: Buffer, after: string): Generator<string> {
  for (let start = 0; start < xml.length; ) {
    const end = xml.indexOf(after, start + PIECE);
    yield xml.toString('latin1', start, end < 0 ? xml.length : end + after.length);
    start = end < 0 ? xml.length : end + after.length;
  }
}

interface Book {
  strings: string[];
  /** The number format of each cell style. */
  formats: (string | undefined)[];
  date1904: boolean;
}

function cellText(tag: string, body: string, { strings, formats, date1904 }: Book): string {
  const type = attribute(tag, 't');
  if (type === 'inlineStr') return stringIn(body);
  const value = /<v(?: [^<>]*)?>([^<]+)/.exec(body)?.[1];
  if (value === undefined) return '';
  if (type === 's') return strings[Number(value)] ?? '';
  if (type === 'str' || type === 'd') return decoded(value);
  if (type === 'b' || type === 'e') return textOf({ t: type, v: value === '1' || value === 'true' }, date1904);
  return textOf({ t: 'n', v: Number(value), z: formats[Number(attribute(tag, 's') ?? 0)] }, date1904);
}

function columnIndex(letters: string): number {
  let number = 0;
  for (let at = 0; at < letters.length; at++) number = number * 26 + letters.charCodeAt(at) - 64;
  return number - 1;
}

function readSheet(name: string, xml: Buffer, book: Book, limits: SheetLimits): Grid | null {
  const columns: { codes: Int32Array; known: Map<string, number> }[] = [];
  let [rowCount, capacity] = [0, 1024];
  const resized = (codes: Int32Array): Int32Array => {
    const larger = new Int32Array(capacity);
    larger.set(codes);
    return larger;
  };
  for (const piece of pieces(xml, '</row>')) {
    for (const cell of piece.split(/<c(?=[\s>/])/).slice(1)) {
      const tag = cell.slice(0, cell.indexOf('>'));
      const address = /^ r="([A-Z]{1,3})([1-9]\d*)"/.exec(tag);
      if (!address || tag.includes("'")) return null;
      const text = tag.endsWith('/') ? '' : cellText(tag, cell.slice(tag.length, cell.indexOf('</c>')), book);
      if (text === '') continue;
      const [at, row] = [columnIndex(address[1]!), Number(address[2]) - 1];
      rowCount = Math.max(rowCount, row + 1);
      if (
        rowCount > limits.rows + 100 ||
        at >= limits.columns ||
        rowCount * Math.max(at + 1, columns.length) > limits.cells
      )
        throw pastLimits(limits);
      if (row >= capacity) {
        capacity = row * 2;
        for (const column of columns) column.codes = resized(column.codes);
      }
      while (columns.length <= at) columns.push({ codes: new Int32Array(capacity), known: new Map([['', 0]]) });
      const { codes, known } = columns[at]!;
      codes[row] = known.get(text) ?? known.set(text, known.size).size - 1;
    }
  }
  const grid = {
    name,
    rowCount,
    columns: columns.map(({ codes, known }) => ({
      codes: codes.subarray(0, rowCount),
      values: Array.from(known.keys(), tidyCell),
    })),
  };
  const merges = tags(xml.toString('latin1', xml.lastIndexOf('</sheetData>')), 'mergeCell');
  fillMerged(
    grid.columns,
    merges.map((tag) => XLSX.utils.decode_range(attribute(tag, 'ref') ?? 'A1')),
  );
  return grid;
}

const isPlain = (xml: Buffer, mark: string): boolean =>
  xml.includes(mark) && !xml.includes('<![CDATA[') && !xml.includes('<!--') && isUtf8(xml);

/** The visible sheets, or null if the file is not in the form that Excel and WPS write. */
export async function readLargeXlsx(entries: ZipEntry[], limits: SheetLimits): Promise<Grid[] | null> {
  const part = async (path: string): Promise<Buffer> =>
    (await entries.find(({ name }) => name === `xl/${path}`)?.read()) ?? Buffer.alloc(0);
  const small = async (path: string): Promise<string> => (await part(path)).toString('latin1');
  const [workbook, links, styles] = [
    await small('workbook.xml'),
    tags(await small('_rels/workbook.xml.rels'), 'Relationship'),
    await small('styles.xml'),
  ];
  const shared = await part('sharedStrings.xml');
  const sharesStrings = links.some((tag) => attribute(tag, 'Type')?.endsWith('/sharedStrings'));
  if ((sharesStrings && !isPlain(shared, '<sst')) || !styles.includes('<cellXfs')) return null;
  const custom = new Map(
    tags(styles, 'numFmt').map((tag) => [attribute(tag, 'numFmtId'), decoded(attribute(tag, 'formatCode') ?? '')]),
  );
  const book: Book = {
    strings: Array.from(pieces(shared, '</si>'), (piece) =>
      piece
        .split(/<si(?=[\s>/])/)
        .slice(1)
        .map(stringIn),
    ).flat(),
    formats: tags(styles.slice(styles.indexOf('<cellXfs'), styles.indexOf('</cellXfs>')), 'xf').map((tag) => {
      const id = attribute(tag, 'numFmtId');
      // The built-in formats 27 to 36 and 50 to 58 are East Asian dates and times.
      return (
        custom.get(id) ?? (/^(2[7-9]|3[0-6]|5[0-8])$/.test(id ?? '') ? 'yyyy-mm-dd' : XLSX.SSF.get_table()[Number(id)])
      );
    }),
    date1904: / date1904="(1|true)"/.test(workbook),
  };
  const grids: Grid[] = [];
  for (const sheet of tags(workbook, 'sheet').filter((tag) => !/hidden/i.test(attribute(tag, 'state') ?? ''))) {
    const link = links.find((tag) => attribute(tag, 'Id') === attribute(sheet, 'r:id')) ?? '';
    const xml = await part(attribute(link, 'Target')?.replace(/^\/xl\//, '') ?? '');
    const grid = isPlain(xml, '<sheetData')
      ? readSheet(decoded(attribute(sheet, 'name') ?? ''), xml, book, limits)
      : null;
    if (!grid) return null;
    grids.push(grid);
  }
  return grids.length > 0 ? grids : null;
}
