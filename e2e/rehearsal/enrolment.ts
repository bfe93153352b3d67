import { expect } from 'vitest';
import { pdfPages } from '../../test/pdf.ts';
import { sheetRows } from '../../test/product.ts';
import { click, downloaded, goTo, importThrough, screenshot, see } from '../browser.ts';
import { nextStep } from '../steps/city.ts';
import {
  confirmComing,
  formClasses,
  markSteps,
  numberAndPublish,
  openDesk,
  scanAtDesk,
  setUpCheckIn,
} from '../steps/enrolment.ts';
import { FIRST_SCHOOL } from './admission.ts';
import { nameOf } from './pupils.ts';

export async function enrol(city) {
  await city.at('2026-08-20 09:00');
  const school = await city.staff(FIRST_SCHOOL);
  await nextStep(school, '新生报到', '报到设置');
  await setUpCheckIn(school, { from: '2026-08-20 08:00', until: '2026-08-21 17:00', place: '体育馆' });
  await nextStep(school, '录取通知书');
  await screenshot(school, 'rehearsal-letters');
  expect(
    await pdfPages(await downloaded(school, () => click(school, '打印全部通知书')), 'rehearsal-letters'),
  ).toHaveLength(10);
  const phone = await city.pupil(nameOf(10));
  await confirmComing(phone);

  await nextStep(school, '新生报到', '到校 0 名');
  await openDesk(school);
  await scanAtDesk(school, nameOf(10));
  await markSteps(school);
  const sheet = await sheetRows(await downloaded(school, () => click(school, '下载离线报到表')));
  for (const row of sheet.slice(1)) row[sheet[0].indexOf('核验材料')] = '是';
  await importThrough(school, '离线报到表', sheet);

  await nextStep(school, '均衡分班');
  await formClasses(school, 2, '58');
  await numberAndPublish(school);
  await screenshot(school, 'rehearsal-classes');
  await phone.reload();
  await see(phone, /你分在 [12] 班/);
  await goTo(school, '年度进展');
  await see(school, '现在没有等待您办理的事项');
  await nextStep(await city.office(), '报到分班', '录取 22 名，到校 10 名，已分班 10 名');
}
