import { afterAll, beforeAll, expect, test } from 'vitest';
import { STAFF_ROLES } from '../src/platform/access/roles.ts';
import { accessibilityFaults, DESKTOP, PHONE, screenshot, startSite } from './browser.ts';

let site;
beforeAll(async () => {
  site = await startSite('published');
});
afterAll(() => site.close());

async function settled(page) {
  await page.waitForFunction(
    () =>
      document.querySelector('main h1, main .card') &&
      !document.querySelector('.ant-skeleton, .ant-spin-spinning, main > [role=status]'),
  );
}
const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

test.each(STAFF_ROLES)('every page in the menu of %s opens without a refusal, and fits a phone', async (role) => {
  const page = await site.visit('/staff/', { who: role });
  const refused = [];
  page.on('response', (reply) => reply.status() >= 400 && refused.push(reply.url()));
  await settled(page);
  const addresses = await page.locator('nav a').evaluateAll((links) => links.map((link) => link.getAttribute('href')));
  expect(addresses.length).toBeGreaterThan(1);
  for (const address of addresses) {
    const name = `${role}-${address.split('/')[3] ?? 'home'}`;
    await page.locator(`nav a[href="${address}"]`).click();
    await page.locator(`nav .ant-menu-item-selected a[href="${address}"]`).waitFor();
    await settled(page);
    await screenshot(page, name);
    await page.setViewportSize(PHONE);
    await page.getByRole('button', { name: '菜单' }).waitFor();
    await expect.poll(() => overflows(page), { message: name, timeout: 10_000 }).toBe(false);
    if (role === 'junior') await screenshot(page, `${name}-phone`);
    await page.setViewportSize(DESKTOP);
  }
  expect(refused).toEqual([]);
});

test("every page of the candidate's is accessible and fits a phone", async () => {
  const page = await site.visit('/candidate/', { who: 'candidate', viewport: PHONE });
  await page.getByRole('link', { name: '修改密码' }).waitFor();
  for (const address of [
    '#/',
    ...(await page.locator('main a[href^="#"]').evaluateAll((links) => links.map((link) => link.hash))),
  ]) {
    await page.goto('about:blank');
    await page.goto(`/candidate/${address}`);
    await settled(page);
    await screenshot(page, `candidate-${address.slice(2) || 'home'}`);
    expect([address, await overflows(page), await accessibilityFaults(page)]).toEqual([address, false, []]);
  }
});
