import { isUtf8 } from 'node:buffer';
import { invalid, wrongInput } from '../errors.ts';
import { type Grid, pastLimits, type SheetLimits, tidyCell } from './grid.ts';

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

/** Gives each distinct run of bytes in a column one code, so that a string is made once for each. */
class ColumnBuilder {
  readonly values: string[] = [''];
  readonly codes: Int32Array;
  /** Open addressing: code, hash, start and length of each run seen. */
  private slots = new Int32Array(4 * 1024);
  private mask = 1023;

  constructor(
    private readonly text: Buffer,
    rows: number,
  ) {
    this.codes = new Int32Array(rows);
  }

  set(row: number, start: number, end: number, hash: number, isQuoted: boolean): void {
    const { slots, text, mask } = this;
    const length = end - start;
    let slot = ((hash ^ (hash >>> 15)) & mask) << 2;
    for (; slots[slot] !== 0; slot = (slot + 4) & (4 * mask + 3)) {
      if (slots[slot + 1] !== hash || slots[slot + 3] !== length) continue;
      const known = slots[slot + 2]!;
      let same = 0;
      while (same < length && text[known + same] === text[start + same]) same++;
      if (same === length) {
        this.codes[row] = slots[slot]!;
        return;
      }
    }
    const raw = text.toString('utf8', start, end);
    const code = this.values.push(tidyCell(isQuoted ? unquote(raw) : raw)) - 1;
    this.codes[row] = code;
    slots[slot] = code;
    slots[slot + 1] = hash;
    slots[slot + 2] = start;
    slots[slot + 3] = length;
    if (code * 2 > mask) this.grow();
  }

  private grow(): void {
    const old = this.slots;
    const mask = this.mask * 4 + 3;
    const slots = new Int32Array(4 * (mask + 1));
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      const hash = old[from + 1]!;
      let slot = ((hash ^ (hash >>> 15)) & mask) << 2;
      while (slots[slot] !== 0) slot = (slot + 4) & (4 * mask + 3);
      for (let part = 0; part < 4; part++) slots[slot + part] = old[from + part]!;
    }
    this.slots = slots;
    this.mask = mask;
  }
}

function unquote(raw: string): string {
  const close = raw.lastIndexOf('"');
  return raw.slice(1, close).replaceAll('""', '"') + raw.slice(close + 1);
}

function countLines(text: Buffer): number {
  let lines = 1;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte === LINE_FEED || (byte === RETURN && text[at + 1] !== LINE_FEED)) lines++;
  }
  return lines;
}

/** CSV and its kin, straight from bytes to columns: general parsers make an array of strings for each row. */
export function readDelimited(text: Buffer, limits: SheetLimits): Grid {
  if (text.subarray(0, 4096).includes(0))
    throw invalid('unknown-format', '这不是表格文件，请上传 Excel、WPS 或 CSV 文件');
  const separator = findSeparator(text);
  const lines = countLines(text);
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
      while (column >= builders.length) builders.push(new ColumnBuilder(text, lines));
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
