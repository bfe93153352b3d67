import { click, dialog, finishDialog, goTo, importThrough, see } from '../browser.ts';

export const openTab = (page, name) => page.getByRole('tab', { name, exact: true }).click();

/** Audits everything as the city, the counties' step included. */
export async function auditAll(page) {
  await goTo(page, '成绩审核');
  await click(page, '审核');
  await dialog(page).getByLabel('代县区审核').check();
  await finishDialog(page, '审核通过');
}

export async function synthesise(page) {
  await goTo(page, '合成与发布');
  await click(page, '合成并划等');
  await see(page, '已是最新');
}

/** Leaves results released and ready for placement, in the order 2601, 2603, 2604, 2602. */
export async function enterResults(page) {
  await goTo(page, '科目');
  await click(page, '套用北海的科目');
  await see(page, '道法历史');
  await goTo(page, '成绩');
  const header =
    '报名号 姓名 语文 数学 英语 物理 化学 道德与法治 历史 地理 生物 体育 物理实验 化学实验 信息技术 综合素质';
  const row = (number, name, lost) => [
    number,
    name,
    ...[120, 120, 120, 100, 100, 60, 60, 60, 60, 30].map((full) => full - lost),
    ...['合格', '合格', '合格', 'A'],
  ];
  await importThrough(page, '成绩', [
    header.split(' '),
    row(2601, '示例一', 2),
    row(2602, '示例二', 20),
    row(2603, '示例三', 6),
    row(2604, '示例四', 12),
  ]);
  await auditAll(page);
  await synthesise(page);
  await openTab(page, '发布');
  await click(page, '发布成绩');
  await finishDialog(page, '确认发布');
}
