import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect } from 'vitest';
import { folderWith, zhongkao } from '../../test/command.ts';
import { sheetRows } from '../../test/product.ts';
import { click, dialog, downloaded, finishDialog, goTo, see } from '../browser.ts';

export const batchRow = (page, name) =>
  page.locator('.ant-card', { hasText: '各批次' }).locator('tr', { has: page.locator(`td:text-is("${name}")`) });

export async function place(page, batch) {
  await goTo(page, '投档');
  await click(batchRow(page, batch), '投档');
  await see(page, '已通过独立核验');
}

/** From a run's page, back to the batches. */
export async function adopt(page) {
  await click(page, '采用这次结果');
  await finishDialog(page);
  await see(page, '已采用');
  await page.getByText('返回各批次').click();
}

export async function finalise(page, batch, effect = '将正式录取') {
  await click(batchRow(page, batch), '正式录取');
  await see(dialog(page), effect);
  await finishDialog(page, '确定录取');
  await see(batchRow(page, batch), '已公布');
}

/** From a run's page: `zhongkao verify` has to pass on its download. Gives the result's rows of those who are placed. */
export async function verifyRun(page) {
  const zipped = unzipSync(await downloaded(page, () => click(page, '下载数据包')));
  const files = Object.fromEntries(Object.entries(zipped).map(([name, bytes]) => [name, Buffer.from(bytes)]));
  const folder = folderWith(files);
  expect(zhongkao('verify', folder, join(folder, 'result.csv'))).toMatchObject({ status: 0, stderr: '核验通过\n' });
  return (await sheetRows(files['result.csv'])).slice(1).filter(([, school]) => school);
}
