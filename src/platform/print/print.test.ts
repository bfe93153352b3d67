import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pdfPages } from '../../../test/pdf.ts';
import { startProduct } from '../../../test/product.ts';
import { sha256 } from '../digest.ts';
import { loadFile, storeFile, streamFile } from '../files.ts';
import { openZip } from '../zip.ts';
import { renderPdf } from './print.ts';
import { printTable } from './table.ts';

let product;
beforeAll(async () => {
  product = await startProduct('registration');
});
afterAll(() => product.close());

const roster = (rows) =>
  product.act((ctx) =>
    renderPdf(ctx, '名册', (paper) =>
      printTable(paper, { name: '示例名册', header: ['姓名', '报名号'], rows }, { caption: '示例中学' }),
    ),
  );

test('a roster repeats its header, and holds every row and rare character', async () => {
  const rows = [['示例𬀩䶮', '0012'], ...Array.from({ length: 40 }, (_, at) => ['示例', `26${at}`])];
  const { bytes, missing } = await roster(rows);
  const pages = await pdfPages(bytes, 'roster');
  expect(pages.map((text) => /示例名册.*姓名报名号.*第(\d)页，共2页/.exec(text)?.[1])).toEqual(['1', '2']);
  for (const row of rows) expect(pages.join()).toContain(row.join(''));
  expect(missing).toEqual([]);
});

test('a character that no font has is reported, and printed as a box', async () => {
  const { bytes, missing } = await roster([['示𠀀', '1']]);
  expect(missing).toEqual([{ character: '𠀀', within: '示𠀀' }]);
  expect((await pdfPages(bytes))[0]).toContain('示□');
});

test('a long print is split into files that a printer accepts', async () => {
  const draw = async (paper) => {
    for (let page = 0; page < 501; page++) await paper.page();
  };
  const { bytes } = await product.act((ctx) => renderPdf(ctx, '长', draw));
  expect((await openZip(bytes, { entries: 9, unpackedBytes: 1e8 })).map(({ name }) => name)).toEqual([
    '长（001）.pdf',
    '长（002）.pdf',
  ]);
});

test('a file of several pieces is stored from a stream and read back whole, either way', async () => {
  const bytes = randomBytes(9 * 2 ** 20 + 5);
  const pieces = Readable.from([bytes.subarray(0, 7), bytes.subarray(7, 5e6), bytes.subarray(5e6)]);
  const id = await product.act((ctx) => storeFile(ctx, null, { name: 'a', mediaType: 'a/b', bytes: pieces }));
  expect(await product.query('select size, digest from file where id = $1', id)).toEqual([
    { size: bytes.length, digest: sha256(bytes) },
  ]);
  expect(sha256((await product.act((ctx) => loadFile(ctx, id))).bytes)).toBe(sha256(bytes));
  expect(sha256(await buffer((await streamFile(product.act, id)).bytes))).toBe(sha256(bytes));
});

test('a failure after the first file of a long print is reported, not left hanging', async () => {
  const draw = async (paper) => {
    for (let page = 0; page < 501; page++) await paper.page();
    throw new Error('halfway');
  };
  await expect(product.act((ctx) => renderPdf(ctx, '长', draw))).rejects.toThrow('halfway');
});

test('what is no font is refused', async () => {
  expect((await (await product.signIn('city')).send('PUT', '/print-font', Buffer.from('text'))).body.code).toBe(
    'not-a-font',
  );
});
