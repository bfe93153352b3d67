import { goTo, importThrough, table } from '../browser.ts';

export async function enterPlansAndPreferences(page) {
  await goTo(page, '招生计划');
  await importThrough(
    page,
    '计划',
    table(
      '批次,招生种类,招生学校,生源初中,计划数\n定向批,定向生,一高,一初,1\n第一批,统招生,一高,,1\n第一批,统招生,二高,,1',
    ),
  );
  await goTo(page, '志愿明细');
  const wishes = ['2601', '2603', '2604'].flatMap((number) => [
    [number, '第一批', 1, '一高'],
    [number, '第一批', 2, '二高'],
  ]);
  await importThrough(page, '志愿', [
    ['报名号', '批次', '志愿序号', '志愿学校'],
    ['2602', '定向批', 1, '一高'],
    ...wishes,
  ]);
}
