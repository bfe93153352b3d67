import { isUtf8 } from 'node:buffer';
import { invalid, wrongInput } from '../errors.ts';
import { ColumnBuilder } from './column-builder.ts';
import { type Grid, pastLimits, type SheetLimits } from './grid.ts';

const QUOTE = 34;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;

/** Text as UTF-8 without a byte-order mark, from UTF-8, UTF-16 or GB18030. */
export function toUtf8(bytes: Buffer): Buffer {
  const wide = utf16Kind(bytes);
  if (!wide && isUtf8(bytes))
    return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return Buffer.from(new TextDecoder(wide ?? 'gb18030', { fatal: true }).decode(bytes).replace(/^\ufeff/, ''));
  } catch {
    throw invalid('unknown-format', '无法识别文件的格式或文字编码，请用 Excel 或 WPS 另存为 .xlsx 后再试');
  }
}

function utf16Kind(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 2000);
  sample.forEach((byte, at) => {
    if (byte === 0) zeros[at % 2]!++;
  });
  if (zeros[0]! + zeros[1]! < Math.max(2, sample.length / 50)) return null;
  return zeros[1]! > zeros[0]! ? 'utf-16le' : 'utf-16be';
}

/** The separator that splits the most of the first lines into the same number of cells. */
function findSeparator(text: Buffer): number {
  const sample = text.toString('utf8', 0, 64 * 1024);
  const declared = /^sep=(.)\r?\n/i.exec(sample)?.[1];
  if (declared) return declared.charCodeAt(0);
  const lines = sample.replace(/"[^"]*"/g, '').split(/[\r\n]+/, 60);
  const agreement = (separator: string): number => {
    const linesByWidth = new Map<number, number>();
    for (const line of lines) {
      // A tab beside a comma only keeps a long number as text.
      const width = (separator === '\t' ? line.replace(/\t,|,\t/g, ',') : line).split(separator).length;
      if (width > 1) linesByWidth.set(width, (linesByWidth.get(width) ?? 0) + 1);
    }
    return Math.max(0, ...[...linesByWidth].map(([width, count]) => count + width / 1000));
  };
  return [',', '\t', ';', '|'].reduce((best, one) => (agreement(one) > agreement(best) ? one : best)).charCodeAt(0);
}

function countLines(text: string): number {
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) if (text[at + 1] !== '\n') lines++;
  return lines;
}

/** CSV and its kin, straight from bytes to columns: general parsers make an array of strings for each row. */
export function readDelimited(text: Buffer, limits: SheetLimits): Grid {
  if (text.subarray(0, 4096).includes(0))
    throw invalid('unknown-format', '这不是表格文件，请上传 Excel、WPS 或 CSV 文件');
  const separator = findSeparator(text);
  const latin1 = text.toString('latin1');
  const lines = countLines(latin1);
  if (lines > limits.rows + 100) throw pastLimits(limits);
  const builders: ColumnBuilder[] = [];
  let row = 0;
  let column = 0;
  for (let at = 0; at < text.length; at++) {
    while (text[at] === SPACE) at++;
    const start = at;
    const isQuoted = text[at] === QUOTE;
    let hash = 0x811c9dc5 | 0;
    for (let inside = isQuoted; inside; inside = text[at] === QUOTE) {
      const close = text.indexOf(QUOTE, at + 1);
      if (close < 0) throw wrongInput([{ row: row + 1, message: '有一个引号没有配对，其后的内容无法分列' }]);
      for (; at <= close; at++) hash = Math.imul(hash ^ text[at]!, 0x01000193);
    }
    let byte = LINE_FEED;
    for (; at < text.length; at++) {
      byte = text[at]!;
      if (byte === separator || byte === LINE_FEED || byte === RETURN) break;
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    if (at > start) {
      if (column >= builders.length && (column >= limits.columns || (column + 1) * lines > limits.cells))
        throw pastLimits(limits);
      while (column >= builders.length) builders.push(new ColumnBuilder(text, latin1, lines));
      builders[column]!.set(row, start, at, hash, isQuoted);
    }
    if (byte === separator && at + 1 < text.length) {
      column++;
    } else {
      if (byte === RETURN && text[at + 1] === LINE_FEED) at++;
      row++;
      column = 0;
    }
  }
  return {
    name: '',
    rowCount: row,
    columns: builders.map(({ codes, values }) => ({ codes: codes.subarray(0, row), values })),
  };
}
