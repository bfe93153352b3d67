import { click, dialog, finishDialog, goTo, see } from '../browser.ts';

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
