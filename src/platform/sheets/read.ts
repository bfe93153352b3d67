import { MEGABYTE } from '../../rules/sizes.ts';
import { invalid, tooLarge } from '../errors.ts';
import { type Grid, IMPORT_LIMITS, type SheetLimits } from './grid.ts';
import { readDelimited, toUtf8 } from './read-text.ts';

const DBASE_VERSIONS = [0x02, 0x03, 0x30, 0x31, 0x32, 0x83, 0x8b, 0xf5];

function isWorkbook(bytes: Buffer): boolean {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === '504b0304' || signature === 'd0cf11e0') return true;
  // dBase starts with a version, then the year, month and day, then a row count that has a zero byte.
  return (
    DBASE_VERSIONS.includes(bytes[0]!) &&
    bytes[2]! <= 12 &&
    bytes[3]! <= 31 &&
    bytes[3]! > 0 &&
    bytes[7] === 0 &&
    bytes[11] === 0
  );
}

/** The sheets of any spreadsheet file. The format is told from the bytes, since extensions lie. */
export async function readGrids(bytes: Buffer, limits: SheetLimits = IMPORT_LIMITS): Promise<Grid[]> {
  if (bytes.length === 0) throw invalid('empty-file', '文件是空的');
  if (bytes.length > limits.bytes) throw tooLarge(`文件超过 ${limits.bytes / MEGABYTE} MB，请拆分后再试`);
  const text = isWorkbook(bytes) ? null : toUtf8(bytes);
  if (text && !/^\s*<(\?xml|!doctype|html|table|meta|head|body|workbook)/i.test(text.toString('utf8', 0, 200))) {
    return [readDelimited(text, limits)];
  }
  // Loaded only when needed: it takes longer to load than a large CSV takes to read.
  const { readWorkbook } = await import('./read-workbook.ts');
  return readWorkbook(text ? text.toString() : bytes, limits);
}
