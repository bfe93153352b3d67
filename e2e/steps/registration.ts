import { sheetRows } from '../../test/product.ts';
import { click, downloaded, finishDialog, goTo, importThrough, table } from '../browser.ts';

/** Registers 2601 to 2604 at 一初, and gives each name's `{username, code}`. */
export async function registerCandidates(page) {
  await goTo(page, '考生');
  await importThrough(
    page,
    '考生',
    table('报名号,姓名,学校,资格标记\n2601,示例一,一初\n2602,示例二,一初,定向\n2603,示例三,一初\n2604,示例四,一初'),
  );
  await page.getByRole('tab', { name: '登录码' }).click();
  await click(page, '发放并下载 Excel');
  const codes = await sheetRows(await downloaded(page, () => finishDialog(page)));
  return new Map(codes.map(([, , name, username, code]) => [name, { username, code }]));
}
