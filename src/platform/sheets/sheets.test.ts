import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sheetRows } from '../../../test/product.ts';
import * as cells from '../imports/cells.ts';
import { optional, required } from '../imports/importer.ts';
import { readRows } from '../imports/read-rows.ts';
import { makeZip } from '../zip.ts';
import { IMPORT_LIMITS, rowTexts, tidyCell } from './grid.ts';
import { readGrids } from './read.ts';
import { writeCsv } from './write-csv.ts';
import { writeWorkbook } from './write-workbook.ts';

const ID = '990000201103080010';
const COLUMNS = {
  name: required(['姓名'], cells.personName),
  id: required(['身份证号'], cells.code),
  born: optional(['出生日期'], cells.date),
};
const CLEAN = [
  ['姓名', '身份证号', '出生日期'],
  ['示例', ID, '2011-03-08'],
];
const text = CLEAN.map((row) => row.join()).join('\r\n');

function workbook(rows, bookType = 'xlsx', extra = {}) {
  return XLSX.write(XLSX.utils.book_new(Object.assign(XLSX.utils.aoa_to_sheet(rows), extra), '表'), {
    type: 'buffer',
    bookType,
  });
}
const read = async (bytes) => readRows(await readGrids(Buffer.from(bytes)), COLUMNS);

test.each(
  Object.entries({
    'UTF-8 with a mark': `\ufeff${text}`,
    'UTF-16 and tabs': Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le'),
    GB18030: Buffer.concat([
      Buffer.from('d0d5c3fb2cc9edb7ddd6a4bac52cb3f6c9fac8d5c6da0acabec0fd', 'hex'),
      Buffer.from(`,${ID},20110308`),
    ]),
    xlsx: workbook(CLEAN),
    xls: workbook(CLEAN, 'biff8'),
    'a web page saved as xls': workbook(CLEAN, 'html'),
    'a date cell': workbook(CLEAN, 'xlsx', { C2: { t: 'n', v: 40610, z: 'm/d/yy' } }),
    'titles, notes and totals': workbook([['报名表'], [], ['单位：一中'], ...CLEAN, [], ['合计', 1], ['注：请核对']]),
    'a merged header of two rows': workbook([['姓名', '证件', ''], ['', '身份证号', '出生日期'], CLEAN[1]], 'xlsx', {
      '!merges': ['A1:A2', 'B1:C1'].map(XLSX.utils.decode_range),
    }),
    'padding, full width and wrappers': `出生日期（年月日）,* 姓　名,身份证号\n２０１１年3月8日, 示　例 ,"=""${ID}"""\n`,
  }),
)('%s reads as the clean file does', async (_, bytes) => {
  const { rows, errors } = await read(bytes);
  expect(errors).toEqual([]);
  expect(rows).toEqual([{ row: expect.any(Number), name: '示例', id: ID, born: '2011-03-08' }]);
});

test('a long number that a spreadsheet stored as a number is refused, with the cause', async () => {
  const { errors } = await read(workbook([CLEAN[0], ['示例', Number(ID)]]));
  expect(errors).toMatchObject([{ cell: 'B2', message: expect.stringContaining('后几位已经丢失') }]);
});

test('what is no table, or is past the limits, is refused', async () => {
  await expect(read('姓名,身份证号\n"示例,1\n')).rejects.toThrow('第 2 行：有一个引号没有配对');
  await expect(read(Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'))).rejects.toMatchObject({
    code: 'unknown-format',
  });
  await expect(read(workbook(CLEAN).subarray(0, 500))).rejects.toMatchObject({ code: 'damaged-file' });
  await expect(read('a\n'.repeat(IMPORT_LIMITS.rows + 200))).rejects.toMatchObject({ status: 413 });
  await expect(
    readGrids(await makeZip([['big.xml', ' '.repeat(5000)]]), { ...IMPORT_LIMITS, unpackedBytes: 4000 }),
  ).rejects.toMatchObject({ status: 413 });
});

test('what is written reads back the same, as CSV and as a workbook', async () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'a0,"=<&+-@ 中𬀩'), maxLength: 6 })
    .filter((one) => tidyCell(one) === one);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.constant('row'), cell, cell), { maxLength: 5 }), async (rows) => {
      const header = ['a', 'b', 'c'];
      expect(await sheetRows(writeCsv(header, rows))).toEqual([header, ...rows]);
      expect(await sheetRows(await writeWorkbook([{ name: '表', header, rows }]))).toEqual([header, ...rows]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('an export holds text as text and never a formula', async () => {
  const sheet = XLSX.read(await writeWorkbook([{ name: 'a/b', rows: [['=1+1', '007', 7]] }])).Sheets['a b'];
  expect([sheet.A1, sheet.B1, sheet.C1].map(({ t, v, f }) => [t, v, f])).toEqual([
    ['s', '=1+1', undefined],
    ['s', '007', undefined],
    ['n', 7, undefined],
  ]);
});

test('a long column whose values repeat only late, or only next to each other, reads cell for cell', async () => {
  const rows = Array.from({ length: 30_000 }, (_, row) => [`c${row % 10_000}`, `第${row >> 1}号`, `${row % 7}`]);
  const [grid] = await readGrids(Buffer.from(rows.map((row) => row.join(',')).join('\r\n')));
  expect(rows.map((_, row) => rowTexts(grid, row))).toEqual(rows);
});
