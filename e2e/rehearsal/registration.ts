import { expect } from 'vitest';
import { click, dialog, fill, finishDialog, goTo, importThrough, screenshot, see, tab, upload } from '../browser.ts';
import { beginApplication, decideApplication, openForm, rowOf, submitApplication } from '../steps/applications.ts';
import { nextStep } from '../steps/city.ts';
import { approveAll, openRegistration, saveRegistrationRules } from './grade-eight.ts';
import { nameOf, pupilsOf, untidy } from './pupils.ts';

const MAY_TAKE_QUOTA = [2, 4, 5, 6, 22];

const rosterOf = (school) => [
  ['姓名', '学校', '班级', '身份证号', '资格', '体育选考'],
  ...pupilsOf(school).map(({ place, name, idNumber }) => [
    `${name} `,
    school,
    '1班',
    idNumber.toLowerCase(),
    MAY_TAKE_QUOTA.includes(place) ? '定向' : '',
    place % 3 ? '立定跳远' : '实心球',
  ]),
];

export async function registerGradeNine(city) {
  await city.at('2026-03-02 09:00');
  const office = await city.office();
  await nextStep(office, '新建下一年度');
  await click(office, '新建年度');
  await finishDialog(office, '保存');
  await see(office, '2026 年中考中招进展');

  const school = await city.staff('示例第一初级中学');
  await see(school, '2026 年中考中招进展');
  await see(school, '市里还没有开放报名');
  await openRegistration(office, '2026-03-31 18:00');
  await tab(office, '项目与规格');
  await click(office, '添加体育选考组');
  await fill(office, { 体育选考组: '力量类' });
  await office.getByLabel('项目', { exact: true }).pressSequentially('立定跳远、实心球、');
  await office.keyboard.press('Escape');
  await saveRegistrationRules(office);

  await school.reload();
  await nextStep(school, '考生报名');
  await click(school, '导入考生');
  await upload(school, rosterOf('二初'));
  await see(dialog(school), '示例第二初级中学不在您的管理范围内');
  await click(school, '重新选择文件');
  const [header, first, ...others] = rosterOf('一初');
  await upload(
    school,
    await untidy('九年级名单', [header, first.with(3, Number(first[3].slice(0, 17)) * 10), ...others]),
    '名单.xlsx',
  );
  await see(dialog(school), '发现 1 处错误');
  await screenshot(school, 'rehearsal-roster-error');
  await click(school, '重新选择文件');
  await upload(school, await untidy('九年级名单', rosterOf('一初')), '名单.xlsx');
  await dialog(school).getByRole('button', { name: '确认导入' }).dblclick();
  await finishDialog(school, '完成');
  await see(school, '共 16 条');
  await approveAll(school, 16);

  await nextStep(school, '地生对接', '2 名考生');
  await see(school, '李示列');
  await screenshot(school, 'rehearsal-links');
  await click(rowOf(school, nameOf(4)), '是同一人');
  await finishDialog(school);
  await click(rowOf(school, nameOf(31)), '补报名');
  await see(school, /没有(需要处理|符合条件)/);

  const county = await city.staff('东区');
  await nextStep(county, '考生报名', '16 名待县区审核，1 所初中还没有报名');
  await importThrough(county, '考生', rosterOf('二初'));
  await goTo(office, '考生');
  await approveAll(office, 31);
  await nextStep(office, '考生登录码');
  expect(await city.handOutCodes(office, '发放并下载 Excel')).toBe(31);
}

export async function applyForABonus(city) {
  const [office, title] = [await city.office(), '加分照顾和优先录取'];
  await nextStep(office, '申请审批');
  await openForm(office, title);
  await see(office, '还没有加分项目可选');
  await office.getByRole('link', { name: '设置加分项目' }).click();
  await click(office, '新增项目');
  await fill(dialog(office), { 名称: '归侨子女', 分值: 10 });
  await finishDialog(office, '保存');

  const phone = await city.pupil(nameOf(10));
  await screenshot(phone, 'rehearsal-phone-home');
  await beginApplication(phone, title, { 申请项目: '归侨子女' });
  await submitApplication(phone);
  for (const approver of [await city.staff('示例第一初级中学'), await city.staff('东区'), office]) {
    await approver.reload();
    await nextStep(approver, '申请审批', '1 份');
    await decideApplication(approver, nameOf(10));
  }
  const portal = await city.open('/admitted');
  await portal.getByRole('link', { name: '加分照顾等申请的公示' }).click();
  await see(portal.getByRole('row', { name: '陈*例' }), '归侨子女');
  await portal.close();
}
