import { click, goTo, importThrough, see, table } from '../browser.ts';

/** Leaves results ready for placement, in the order 2601, 2603, 2604, 2602. */
export async function enterResults(page) {
  await goTo(page, '科目');
  await click(page, '套用北海的科目');
  await see(page, '道法历史');
  await goTo(page, '成绩');
  await importThrough(
    page,
    '成绩',
    table(
      '报名号,姓名,总分,总分等级,语文等级\n2601,示例一,650,A+,A+\n2602,示例二,500,B,B\n2603,示例三,600,A,A\n2604,示例四,550,B+,A',
    ),
  );
}
