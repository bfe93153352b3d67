import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  accessibilityFaults,
  choose,
  click,
  dialog,
  fill,
  finishDialog,
  goTo,
  PHONE,
  screenshot,
  see,
  startSite,
} from './browser.ts';

const FROM_WORD = `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style>p.MsoNormal{margin:0}</style></head><body>
<!--[if gte mso 9]><xml><w:WordDocument></w:WordDocument></xml><![endif]-->
<table class=MsoTableGrid border=1><tr><td width=200 style="mso-border-alt:solid"><p class=MsoNormal><b><span
style="font-family:仿宋;font-size:16pt">语文</span></b><o:p></o:p></p></td></tr></table></body></html>`;

let site;
beforeAll(async () => {
  site = await startSite('published');
});
afterAll(() => site.close());

test('the office publishes an article, a school page and a list, and the public reads them', async () => {
  const school = await site.visit('/staff/portal-schools', { who: 'senior' });
  await click(school, '编辑主页');
  await fill(dialog(school), { 一句话介绍: '面朝大海的学校' });
  await finishDialog(school, '保存');

  const office = await site.visit('/staff/portal-articles', { who: 'city' });
  await click(office, '写文章');
  await fill(office, { 标题: '考场须知', 正文: '请带好准考证' });
  await office.locator('.tiptap').evaluate((editor, markup) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/html', markup);
    editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, FROM_WORD);
  await screenshot(office, 'portal-editor');
  await choose(office, '栏目', '通知公告');
  const buffer = await sharp({ create: { width: 3200, height: 200, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
  await office
    .locator('.rich-text input[type=file]')
    .setInputFiles({ name: '考场.png', mimeType: 'image/png', buffer });
  await office.locator('.tiptap img[alt=考场]').waitFor();
  await office.getByLabel('发布', { exact: true }).check();
  await click(office, '保存');
  await see(office, '已发布');
  await goTo(office, '学校主页');
  await click(office, '通过');
  await see(office, '已公开');
  await goTo(office, '公示');
  await click(office, '发布公示');
  await fill(dialog(office), { 标题: '照顾名单公示', 结束时间: '2026-07-08 18:00' });
  await dialog(office).getByLabel('标题').click();
  await choose(office, '名单', '加分照顾名单', dialog(office));
  await finishDialog(office, '保存');
  await goTo(office, '网站设置与访问');
  await click(office, '网站设置');
  await fill(dialog(office), { 网站名称: '演示中考网' });
  await finishDialog(office, '保存');

  const page = await site.visit('/news?q=准考证', { viewport: PHONE });
  await page.getByRole('link', { name: '考场须知' }).click();
  await expect.poll(() => page.locator('.prose img').evaluate((picture) => picture.naturalWidth)).toBe(1600);
  const prose = await page.locator('.prose').innerHTML();
  expect(prose).toMatch(/<td[^>]*><p><strong>语文<\/strong><\/p>/);
  expect(prose).not.toMatch(/mso|span|font-|o:p/i);
  await page.goto('/schools');
  await see(page, '面朝大海的学校');
  await page.goto('/admitted');
  await page.getByRole('link', { name: '照顾名单公示' }).click();
  await see(page, '照顾项目');
});

test('each kind of page is accessible, light, and fits a phone in large type', async () => {
  const page = await site.visit('/?type=large', { viewport: PHONE });
  const paths = ['/', '/news', '/bands', '/admitted', '/schools', '/guides', '/privacy'];
  for (const path of paths) {
    const reply = await page.goto(path);
    expect(gzipSync(await reply.body()).length).toBeLessThan(120_000);
    const overflows = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
    expect([path, overflows, await accessibilityFaults(page)]).toEqual([path, false, []]);
    await screenshot(page, `portal${path.replaceAll('/', '-')}`);
    const inner = page.locator(`main a[href^="${path}/"]`);
    if (await inner.count()) paths.push(await inner.first().getAttribute('href'));
  }
  expect(paths).toHaveLength(11);
});

test('on a desktop, the home page leads to each application', async () => {
  const page = await site.visit('/bands');
  await screenshot(page, 'portal-desktop-bands');
  await page.goto('/');
  await screenshot(page, 'portal-desktop-home');
  await page.getByRole('link', { name: '录取查询', exact: true }).click();
  await see(page, '考生登录');
});
