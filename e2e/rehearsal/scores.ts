import { expect } from 'vitest';
import { click, dialog, finishDialog, goTo, importThrough, screenshot, see, tab, upload } from '../browser.ts';
import { nextStep } from '../steps/city.ts';
import { release, synthesise } from '../steps/scores.ts';
import { keyOf, nameOf, PUPILS, untidy } from './pupils.ts';

const FULL_MARKS = { 语文: 120, 数学: 120, 英语: 120, 物理: 100, 化学: 100, 道德与法治: 60, 历史: 60 };

export async function enterAndReleaseMarks(city) {
  await city.at('2026-07-05 09:00');
  const page = await city.office();
  await goTo(page, '合成与发布');
  await see(page, '数学还有 31 名考生未录入');
  await see(page.getByRole('alert').filter({ hasText: '这些事项会影响成绩' }), '1 条缺考违纪尚未转入成绩');
  await screenshot(page, 'rehearsal-synthesis-blocked');
  await nextStep(page, '考场编排', '1 条缺考违纪');
  await click(page, '转入成绩');
  await finishDialog(page);

  await nextStep(page, '成绩录入', '语文、数学');
  // Each place costs a mark in every subject: eight in the total, which a bonus of ten makes up once.
  const written = PUPILS.map(({ place }) => [
    ...keyOf(city, place),
    ...Object.keys(FULL_MARKS).map((subject) =>
      place === 30 && subject === '语文' ? '' : FULL_MARKS[subject] - place,
    ),
    ...(place === 31 ? [30, 30] : []),
  ]);
  const header = ['报名号', '姓名', ...Object.keys(FULL_MARKS), '地理', '生物'];
  await click(page, '导入成绩');
  await upload(page, [header, ...written.slice(1, 4).map((row, at) => row.with(0, written[at][0]))]);
  await see(dialog(page), '发现 3 处错误');
  await screenshot(page, 'rehearsal-marks-one-row-off');
  await finishDialog(page, '关闭');
  await importThrough(page, '成绩', await untidy('2026 年中考成绩', [header, ...written]));

  const county = await city.staff('东区');
  await nextStep(county, '成绩录入', '物理实验');
  await importThrough(county, '成绩', [
    ['报名号', '姓名', '物理实验', '化学实验', '信息技术', '综合素质'],
    ...PUPILS.map(({ place }) => [...keyOf(city, place), place === 12 ? '不合格' : '合格', '合格', '合格', 'ａ']),
  ]);
  await nextStep(page, '成绩审核', '县区还没有审');
  await click(page, '审核');
  await click(dialog(page), '审核通过');
  await see(dialog(page), '东区还没有审核');
  await nextStep(county, '成绩审核');
  await click(county, '审核');
  await finishDialog(county, '审核通过');
  await finishDialog(page, '审核通过');
  await screenshot(page, 'rehearsal-audit');

  await nextStep(page, '合成与发布');
  await synthesise(page);
  await tab(page, '异常检查');
  await see(page, nameOf(30));
  await screenshot(page, 'rehearsal-anomalies');
  await release(page);

  const phone = await city.pupil(nameOf(10));
  await phone.getByRole('link', { name: /考试成绩/ }).click();
  await see(phone, 'A(6B+)');
  await screenshot(phone, 'rehearsal-phone-scores');
  expect(await phone.locator('main').innerText()).not.toMatch(/\b110\b/);
}
