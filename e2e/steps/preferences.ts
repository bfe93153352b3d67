import { click, dialog, fill, finishDialog, goTo, importThrough, see } from '../browser.ts';

/** On the page 填报设置: opens a batch for one day, in the usual hours. */
export async function openFilling(page, batch, day) {
  await click(page.getByRole('region', { name: batch }), '设置');
  await fill(dialog(page), { 开始日期: day, 结束日期: day });
  await finishDialog(page, '保存');
}

export async function fillByPhone(phone, batch, schools) {
  await phone.goto('/candidate/#/');
  // A second `goto` could come before the page has seen the first, and leave the last receipt on screen.
  await phone.getByRole('link', { name: /^填报志愿/ }).click();
  await click(phone.getByRole('region', { name: batch }), '开始填报');
  const [notice, first] = [
    phone.getByRole('button', { name: '我已读完，开始填报' }),
    phone.getByLabel('第 1 志愿', { exact: true }),
  ];
  await notice.or(first).waitFor();
  if (await notice.isVisible()) await notice.click();
  for (const [at, label] of schools.entries())
    await phone.getByLabel(`第 ${at + 1} 志愿`, { exact: true }).selectOption({ label });
  await click(phone, '下一步：核对');
  await phone.getByRole('button', { name: '确认提交' }).dblclick();
  await see(phone, '提交成功');
}

/** Each list is a registration number, a batch and its schools in order. */
export async function importPreferences(page, lists) {
  await goTo(page, '志愿明细');
  await importThrough(page, '志愿', [
    ['报名号', '批次', '志愿序号', '志愿学校'],
    ...lists.flatMap(([number, batch, schools]) => schools.map((school, at) => [number, batch, at + 1, school])),
  ]);
}
