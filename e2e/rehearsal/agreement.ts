import { expect } from 'vitest';
import { pdfPages } from '../../test/pdf.ts';
import { downloaded, exported, goTo, screenshot, see } from '../browser.ts';
import { batchRow, verifyRun } from '../steps/admission.ts';
import { printLetters } from '../steps/enrolment.ts';
import { BATCHES, FIRST_SCHOOL, SECOND_SCHOOL } from './admission.ts';
import { nameOf } from './pupils.ts';

const admitted = (school, batch, category, places) =>
  places.map((place) => ({ name: nameOf(place), school, batch, category }));

/**
 * Worked out from the rules. Pupil 20 has the better talent mark. 一初's two quota seats go to 2 and 4, and 二初 uses one
 * of its two. That seat is the first batch's sixth, and the bonus lifts 10 over 9 into it. Pupil 12 failed the lab test.
 */
const EXPECTED = [
  ...admitted(FIRST_SCHOOL, '提前批', '特长生', [20]),
  ...admitted(FIRST_SCHOOL, '定向批', '定向生', [2, 4, 5]),
  ...admitted(FIRST_SCHOOL, '第一批', '统招生', [1, 3, 6, 7, 8, 10]),
  ...admitted(SECOND_SCHOOL, '第二批', '统招生', [9, 11, 13, 14, 15, 16, 17, 18, 19]),
  ...admitted(SECOND_SCHOOL, '征集志愿', '统招生', [21, 22, 23]),
];

const lines = (rows) => rows.map((row) => row.join(' ')).sort();
const expected = (cells, keep = (_) => true) => lines(EXPECTED.filter(keep).map(cells));

export async function everythingAgrees(city) {
  const page = await city.office();
  const keys = {};
  for (const batch of BATCHES) {
    await goTo(page, '投档');
    await batchRow(page, batch).getByRole('link').click();
    keys[batch] = await verifyRun(page);
    expect(lines(keys[batch].map(([, school, , category]) => [school, category]))).toEqual(
      expected(
        ({ school, category }) => [school, category],
        (one) => one.batch === batch,
      ),
    );
  }

  await goTo(page, '录取名册');
  expect(lines(await exported(page, ['姓名', '录取学校', '批次', '招生种类']))).toEqual(expected(Object.values));
  await goTo(page, '录取统计');
  await see(page, FIRST_SCHOOL);
  await screenshot(page, 'rehearsal-report');
  expect(await exported(page, ['招生学校', '计划数', '录取合计', '空额'])).toEqual([
    [FIRST_SCHOOL, '10', '10', '0'],
    [SECOND_SCHOOL, '12', '12', '0'],
  ]);
  await goTo(page, '年度进展');
  await screenshot(page, 'rehearsal-last-home');

  const portal = await city.open('/');
  await screenshot(portal, 'rehearsal-portal');
  for (const batch of BATCHES) {
    await portal.goto('/admitted');
    await portal.getByRole('link', { name: `2026 年${batch}录取名单公示` }).click();
    const rows = (await portal.locator('tbody tr').allInnerTexts()).map((row) => row.trim().split('\t'));
    expect(lines(rows.map(([name, , , school, category]) => [name, school, category]))).toEqual(
      expected(
        ({ name, school, category }) => [name.replace('示', '*'), school, category],
        (one) => one.batch === batch,
      ),
    );
  }

  const letters = await pdfPages(await printLetters(await city.staff(FIRST_SCHOOL)));
  expect(lines(letters.map((text) => [/.示例(?=同学)/.exec(text)[0], text.includes(FIRST_SCHOOL)]))).toEqual(
    expected(
      ({ name }) => [name, true],
      (one) => one.school === FIRST_SCHOOL,
    ),
  );

  for (const place of [10, 22]) {
    const { name, school, batch } = EXPECTED.find((one) => one.name === nameOf(place));
    const phone = await city.pupil(name);
    await phone.goto('/candidate/#/admission');
    await phone.getByRole('heading', { name: school, exact: true }).waitFor();
    const [, key] = /核验编号是 (\S+?)。/.exec(await phone.locator('main').innerText());
    expect(keys[batch].find(([candidate]) => candidate === key).slice(1, 3)).toEqual([school, batch]);
    await phone.goto('/candidate/#/enrolment');
    const [letter] = await pdfPages(await downloaded(phone, () => phone.getByText('下载录取通知书').click()));
    expect([letter.includes(name), letter.includes(school)]).toEqual([true, true]);
  }
}
