// Published spreadsheets with their flaws left in. Where they are absent, small files of the same shapes stand in.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as cells from '../src/platform/imports/cells.ts';
import { required } from '../src/platform/imports/importer.ts';
import { readRows } from '../src/platform/imports/read-rows.ts';
import { readGrids } from '../src/platform/sheets/read.ts';
import { OUTSIDE } from './command.ts';
import { sheetRows, startProduct, YEAR } from './product.ts';

const files = (name, own, ownFacts, facts) => [
  { bytes: Buffer.from(own), ...ownFacts },
  ...(OUTSIDE ? [{ bytes: readFileSync(join(OUTSIDE, 'data', name)), ...facts }] : []),
];
const count = (name) => required([name], cells.integer(0, 1e6));

test.each(
  files(
    'chengdu-2024-score-distribution.xlsx',
    '分数,人数,累计\n650,5,5\n649,6,I 1\n',
    { rows: 2, cell: 'C3' },
    { rows: 251, cell: 'C154' },
  ),
)('a distribution of $rows rows has its bad cell $cell named', async ({ bytes, rows, cell }) => {
  const { found, errors } = readRows(await readGrids(bytes), {
    mark: count('分数'),
    people: count('人数'),
    sum: count('累计'),
  });
  expect([found.table.rowCount, errors.map((error) => error.cell)]).toEqual([rows, [cell]]);
});

test.each(files('chengdu-2024-school-plans.xlsx', '学校代码,学校名称\n01002,甲校\n', { rows: 1 }, { rows: 101 }))(
  '$rows school codes keep their zeros',
  async ({ bytes, rows }) => {
    const read = readRows(await readGrids(bytes), {
      code: required(['学校代码'], cells.code),
      name: required(['学校名称'], cells.text(60)),
    });
    expect([read.rows.length, read.errors]).toEqual([rows, []]);
    expect(read.rows.map(({ code }) => code)).toContain('01002');
  },
);

const TWO_ROWS = '初中学校,招生学校,录取最低分 (含综合),末位,末位\n初中学校,招生学校,录取最低分 (含综合),数学,语文\n';
test.each(
  files('shanghai-putuo-2024-quota-cutoffs.csv', `${TWO_ROWS}甲,乙,700.5,1,2\n${TWO_ROWS}丙,乙,690,3,4\n`, {}, {}),
)('headers of two rows, repeated mid-file, are no data (%#)', async ({ bytes }) => {
  const name = (header) => required([header], cells.text(60));
  const { rows, errors } = readRows(await readGrids(bytes), {
    junior: name('初中学校'),
    senior: name('招生学校'),
    lowest: name('录取最低分'),
  });
  const lines = String(bytes)
    .trim()
    .split(/\r?\n/)
    .filter((line) => !line.includes('招生学校'));
  expect([rows.map(({ junior }) => junior), errors]).toEqual([lines.map((line) => line.split(',')[0]), []]);
});

const QUOTA = '学校代码,学校名称,分配,分配,分配结果总计\n学校代码,学校名称,甲高,乙高,分配结果总计\n71,甲初,1,2,3\n';
test.each(files('shanghai-putuo-2024-quota-to-school.csv', QUOTA, { seats: 3 }, { seats: 666 }))(
  'a quota table of $seats places imports as published',
  async ({ bytes, seats }) => {
    const product = await startProduct('registration');
    onTestFinished(() => product.close());
    const city = await product.signIn('city');
    const [, header, ...rows] = await sheetRows(bytes);
    const seniors = header.slice(2, -1).map((short, at) => ['高中', `9${at}`, `${short}（全称）`, short]);
    await city.import('/organisations', [
      ['类型', '代码', '名称', '简称'],
      ...rows.map(([code, name]) => ['初中', `0${code}`, name]),
      ...seniors,
    ]);
    const [[batch], [category]] = [
      await city.get(`/years/${YEAR}/batches`),
      await city.get(`/years/${YEAR}/categories`),
    ];
    expect(await city.import(`/years/${YEAR}/quota`, bytes, `batchId=${batch.id}&categoryId=${category.id}`)).toContain(
      `共 ${seats} 个名额`,
    );
  },
);
