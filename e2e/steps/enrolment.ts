import { click, dialog, downloaded, fill, fillMoments, finishDialog, goTo, see, tab } from '../browser.ts';

/** Times are written `2026-07-01 08:00`. The usual three steps stay. */
export async function setUpCheckIn(page, { from, until, place, question = undefined }) {
  await goTo(page, '新生报到');
  await tab(page, '报到设置');
  await fillMoments(page, { 开始时间: from, 截止时间: until });
  await fill(page, { 报到地点: place });
  if (question) {
    await click(page, '添加问题');
    await page
      .getByLabel(/^问题 \d+$/)
      .last()
      .fill(question.text);
    await page
      .getByLabel('的选项')
      .last()
      .pressSequentially(`${question.choices.join('、')}、`);
  }
  await click(page, '保存');
  await see(page, '报到设置已保存');
}

/** Gives the PDF. */
export async function printLetters(page) {
  await goTo(page, '录取通知书');
  await tab(page, '批量打印');
  return downloaded(page, () => click(page, '打印全部通知书'));
}

/** On the candidate's page. `answers` holds the option to pick under each label. */
export async function confirmComing(phone, answers = { 是否住宿: '走读' }) {
  await phone.goto('/candidate/#/enrolment');
  for (const [label, option] of Object.entries({ 是否到这所学校就读: '我会按时报到', ...answers }))
    await phone.getByLabel(label).selectOption(option);
  await click(phone, '提交');
  await see(phone, '已保存：你确认');
}

export async function openDesk(page) {
  await goTo(page, '新生报到');
  await tab(page, '报到台');
}

/** As a scanner does: it types the code and presses Enter. */
export async function scanAtDesk(page, text) {
  await fill(page, { 扫码或查找新生: text });
  await page.keyboard.press('Enter');
}

export async function markSteps(page, steps = ['核验材料', '办理住宿', '领取校服']) {
  for (const step of steps) {
    await click(page, step);
    await page.getByLabel(`撤销${step}`).waitFor();
  }
}

export async function formClasses(page, count, seed) {
  await goTo(page, '均衡分班');
  await click(page, '开始分班');
  await fill(dialog(page), { 班数: count, 随机种子: seed });
  await finishDialog(page, '分班');
  await see(page, `种子 ${seed}`);
}

export async function numberAndPublish(page) {
  await click(page, '编学号');
  await finishDialog(page, '保存');
  await click(page, '公布分班');
  await finishDialog(page);
  await see(page, '已公布：');
}
