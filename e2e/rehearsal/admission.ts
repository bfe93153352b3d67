import { expect } from 'vitest';
import {
  accessibilityFaults,
  choose,
  click,
  dialog,
  fillMoments,
  finishDialog,
  goTo,
  importThrough,
  screenshot,
  see,
  tab,
  table,
} from '../browser.ts';
import { adopt, batchRow, finalise, place } from '../steps/admission.ts';
import { nextStep } from '../steps/city.ts';
import { fillByPhone, importPreferences, openFilling } from '../steps/preferences.ts';
import { keyOf, nameOf, untidy } from './pupils.ts';

export const [FIRST_SCHOOL, SECOND_SCHOOL] = ['示例第一高级中学', '示例第二高级中学'];

export async function planAndSetRules(city) {
  const page = await city.office();
  await goTo(page, '投档模板');
  await click(page, '北海：按等级组合，定向生在前');
  await see(page, '请先建立招生计划');
  await nextStep(page, '招生计划');
  const plans = table(`批次,招生种类,招生学校,生源初中,计划数
    提前批,特长生,一高,,1
    定向批,定向生,一高,一初,2
    定向批,定向生,一高,二初,2
    第一批,统招生,一高,,5
    第二批,统招生,二高,,12
    合计,,,,22`);
  await importThrough(page, '计划', await untidy('2026 年招生计划', plans));
  await tab(page, '录取条件');
  await click(page, '新增条件');
  await dialog(page).getByLabel('须合格').check();
  await choose(page, '成绩', '物理实验', dialog(page));
  await finishDialog(page, '保存');

  const senior = await city.staff(FIRST_SCHOOL);
  await screenshot(senior, 'rehearsal-senior-home');
  await nextStep(senior, '特长测试');
  await importThrough(senior, '测试成绩', [
    ['报名号', '姓名', '测试成绩'],
    [...keyOf(city, 20), 95],
    [...keyOf(city, 22), 80],
  ]);
  await nextStep(page, '特长测试', '2 名');
  await see(page, nameOf(20));
  await page.locator('thead input[type=checkbox]').check();
  await click(page, '审核通过');
  await see(page.getByRole('row', { name: nameOf(20) }), '已审核');

  await nextStep(page, '投档模板');
  await click(page, '北海：按等级组合，定向生在前');
  await see(page, '转入第一批统招生');
  await screenshot(page, 'rehearsal-template');
}

/** One day, one batch: some fill by phone in its last hour, and the office imports the others' paper forms. */
async function fillBatch(city, { batch, day, school, byPhone, onPaper }) {
  await city.at(`${day} 15:00`);
  const page = await city.office();
  await nextStep(page, '志愿填报', `请设置${batch}`);
  await openFilling(page, batch, day);
  for (const pupil of byPhone) await fillByPhone(await city.pupil(nameOf(pupil)), batch, [school]);
  await importPreferences(
    page,
    onPaper.map((pupil) => [keyOf(city, pupil)[0], batch, [school]]),
  );
  return page;
}

async function decideBatch(city, { batch, day }, admitted) {
  await city.at(`${day} 16:05`);
  const page = await city.office();
  await nextStep(page, '投档录取', `${batch}等待投档`);
  await place(page, batch);
  await adopt(page);
  await finalise(page, batch, `将正式录取 ${admitted} 名考生`);
}

export async function admitToTalentAndQuotaPlaces(city) {
  const talent = { batch: '提前批', day: '2026-07-06', school: FIRST_SCHOOL, byPhone: [22], onPaper: [20] };
  const page = await fillBatch(city, talent);
  await place(page, '提前批');
  await click(page, '采用这次结果');
  await finishDialog(page);
  await see(page, '志愿填报还没有结束');
  const phone = await city.pupil(nameOf(22));
  await phone.goto('/candidate/#/admission');
  await see(phone, '录取结果还没有公布');
  await decideBatch(city, talent, 1);

  const quota = { batch: '定向批', day: '2026-07-07', school: FIRST_SCHOOL, byPhone: [22], onPaper: [2, 4, 5, 6] };
  await fillBatch(city, quota);
  await decideBatch(city, quota, 3);
}

export async function admitToOpenPlaces(city) {
  const first = {
    batch: '第一批',
    day: '2026-07-08',
    school: FIRST_SCHOOL,
    byPhone: [10],
    onPaper: [1, 3, 6, 7, 8, 9, 11],
  };
  const page = await fillBatch(city, first);
  await city.at('2026-07-08 16:05');
  await nextStep(page, '投档录取', '第一批等待投档');
  await click(batchRow(page, '第一批'), '正式录取');
  await see(dialog(page), '还没有采用任何投档结果');
  await click(dialog(page), '确定录取');
  await see(dialog(page), /先.*采用/);
  await screenshot(page, 'rehearsal-final-too-early');
  await finishDialog(page, '取消');
  await batchRow(page, '第一批').getByRole('button', { name: '投档', exact: true }).dblclick();
  await see(page, '已通过独立核验');
  await see(page.getByRole('row', { name: FIRST_SCHOOL }), /\d 分/);
  await screenshot(page, 'rehearsal-run');
  await adopt(page);
  await page.goBack();
  await see(page, '已采用');
  expect(await page.getByRole('button', { name: '采用这次结果' }).count()).toBe(0);
  await page.goForward();
  await finalise(page, '第一批', '将正式录取 6 名考生');
  const phone = await city.pupil(nameOf(10));
  await phone.goto('/candidate/#/admission');
  await see(phone, '你已被正式录取');
  await screenshot(phone, 'rehearsal-phone-admitted');
  expect(await accessibilityFaults(phone)).toEqual([]);
  await phone.goto('/candidate/#/notices');
  await see(phone, '录取结果已公布');

  const onPaper = [11, 12, 13, 14, 15, 16, 17, 18, 19];
  const second = { batch: '第二批', day: '2026-07-09', school: SECOND_SCHOOL, byPhone: [9], onPaper };
  await fillBatch(city, second);
  await decideBatch(city, second, 9);
}

export async function admitToSeatsLeft(city) {
  const page = await city.office();
  await goTo(page, '投档');
  await see(page, '各批次都已公布');
  await screenshot(page, 'rehearsal-batches');
  await click(page, '建立征集志愿批次');
  await finishDialog(page, '保存');
  const last = { batch: '征集志愿', day: '2026-07-10', school: SECOND_SCHOOL, byPhone: [22], onPaper: [21, 23, 24] };
  await fillBatch(city, last);
  await decideBatch(city, last, 3);
  const phone = await city.pupil(nameOf(22));
  await phone.goto('/candidate/#/admission');
  await see(phone, '你已被正式录取');
  await screenshot(phone, 'rehearsal-phone-explained');
}

export const BATCHES = ['提前批', '定向批', '第一批', '第二批', '征集志愿'];

export async function publishLists(city) {
  const page = await city.office();
  await nextStep(page, '录取公示', BATCHES.join('、'));
  for (const batch of BATCHES) {
    await click(page, '发布公示');
    await choose(page, '名单', batch, dialog(page));
    await fillMoments(dialog(page), { 结束时间: '2026-08-31 18:00' });
    await finishDialog(page, '保存');
  }
  await screenshot(page, 'rehearsal-lists');
}
