import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { issueSetupCode } from '../src/modules/accounts/index.ts';
import { notify } from '../src/platform/inbox.ts';
import { OUTSIDE } from '../test/command.ts';
import { sheetRows } from '../test/product.ts';
import {
  accessibilityFaults,
  choose,
  click,
  dialog,
  downloaded,
  fill,
  finishDialog,
  goTo,
  importThrough,
  PHONE,
  screenshot,
  see,
  startSite,
  table,
  upload,
} from './browser.ts';
import { adopt, finalise } from './steps/admission.ts';
import { enterPlansAndPreferences } from './steps/preferences.ts';
import { registerCandidates } from './steps/registration.ts';
import { enterResults } from './steps/scores.ts';

let site;
let page;
beforeAll(async () => {
  site = await startSite();
  page = await site.visit('/staff/');
});
afterAll(() => site.close());

test('a city goes from an empty database to a result that a candidate sees', async () => {
  await fill(page, {
    初始化码: await site.act(issueSetupCode),
    城市名称: '示例市',
    您的姓名: '示例甲',
    账号: 'admin',
    密码: 'a good one 1',
    再输入一次: 'a good one 1',
  });
  await click(page, '建立并登录');
  await fill(page, { 年度: 2026 });
  await click(page, '建立年度');
  await page.getByRole('link', { name: /1\. 单位/ }).click();

  await click(page, '导入单位');
  await upload(page, table('类型,代码,名称\n小学,01,某小学\n初中,,一初'));
  await see(page, '发现 2 处错误');
  await screenshot(page, 'import-errors');
  expect(await dialog(page).getByRole('button', { name: '确认导入' }).isDisabled()).toBe(true);
  await finishDialog(page, '关闭');
  await importThrough(
    page,
    '单位',
    table('类型,代码,名称,所属县区\n县区,01,东区\n初中,101,一初,东区\n高中,201,一高\n高中,202,二高'),
  );

  const codes = await registerCandidates(page);
  await enterResults(page);
  await enterPlansAndPreferences(page);
  await goTo(page, '投档模板');
  await click(page, '北海：按等级组合，定向生在前');
  await see(page, '转入第一批统招生');

  await goTo(page, '投档');
  await click(page, '全部批次投档');
  await see(page, '已通过独立核验');
  await see(page.getByRole('row', { name: /二高/ }), /\d 分/);
  await screenshot(page, 'run');

  const { username, code } = codes.get('示例三');
  const phone = await site.visit('/candidate/', { viewport: PHONE });
  await fill(phone, { 账号: username, 密码: code });
  await screenshot(phone, 'candidate-sign-in');
  await click(phone, '登录');
  await fill(phone, { 登录码: code, 新密码: 'only mine 9', 再输入一次: 'only mine 9' });
  await click(phone, '保存密码');
  await see(phone, '示例三');
  await screenshot(phone, 'candidate-home');
  await phone.getByRole('link', { name: /录取结果/ }).click();
  await see(phone, '录取结果还没有公布');

  await adopt(page);
  await finalise(page, '定向批');
  await finalise(page, '第一批', '将正式录取 2 名考生');
  await phone.reload();
  await see(phone, '二高');
  await screenshot(phone, 'candidate-admitted');
  expect(await accessibilityFaults(phone)).toEqual([]);
  await phone.goto('/candidate/#/notices');
  await see(phone, '录取结果已公布');
});

const trials = [
  { folder: join(import.meta.dirname, '../test/cases/tiers'), extra: 'rules.json' },
  ...(OUTSIDE ? [{ folder: join(OUTSIDE, 'placement/chile-sae-2023-ohiggins'), extra: 'priorities.csv' }] : []),
];
test.each(trials)('$folder, uploaded as a trial, gives its expected result', async ({ folder, extra }) => {
  await goTo(page, '投档');
  await see(page, '上传数据包试算');
  await page
    .locator('input[type=file]')
    .setInputFiles(['candidates.csv', 'seats.csv', 'preferences.csv', extra].map((name) => join(folder, name)));
  await see(page, '已通过独立核验');
  await page.getByRole('tab', { name: '各考生' }).click();
  await see(page, '投档学校');
  const rows = await sheetRows(
    await downloaded(page, () => click(page.getByRole('tabpanel', { name: '各考生' }), '导出 Excel')),
  );
  const expected = table(readFileSync(join(folder, 'expected.csv'), 'utf8'));
  expect(rows.slice(1).map((row) => [row[0], row[2]])).toEqual(expected.slice(1).map((row) => row.slice(0, 2)));
});

test('the city adds a school and its clerk by hand, opens a second year, and finds it all in the audit', async () => {
  await goTo(page, '单位');
  await click(page, '新增单位');
  await fill(dialog(page), { 代码: '101', 名称: '二初' });
  await click(dialog(page), '保存');
  await see(dialog(page), '已有这个代码');
  await fill(dialog(page), { 代码: '102' });
  await finishDialog(page, '保存');

  await goTo(page, '账号');
  await click(page, '新建账号');
  await choose(page, '单位', '二初');
  await fill(dialog(page), { 姓名: '示例乙', 账号: 'clerk' });
  await click(dialog(page), '保存');
  const code = await page.locator('code').innerText();
  await click(page, '我已记下');
  const clerk = await site.visit('/staff/');
  await fill(clerk, { 账号: 'clerk', 密码: code });
  await click(clerk, '登录');
  await fill(clerk, { 登录码: code, 新密码: 'the clerk 7', 再输入一次: 'the clerk 7' });
  await click(clerk, '保存');
  await see(clerk, '2026 年中考中招进展');
  await click(page.getByRole('row', { name: /clerk/ }), '停用');
  await finishDialog(page);
  await see(page.getByRole('row', { name: /clerk/ }), '已停用');
  await goTo(clerk, '操作日志');
  await see(clerk, '工作人员登录');

  await goTo(page, '考试年度');
  await click(page, '新建年度');
  await finishDialog(page, '保存');
  await choose(page, '考试年度', '2027 年');
  await goTo(page, '投档模板');
  await see(page, '转入第一批统招生');
  expect(page.url()).toContain('/staff/2027/');

  await goTo(page, '操作日志');
  await page.getByRole('searchbox').fill('clerk');
  await click(page, '搜索');
  await see(page, '停用账号 clerk');
});

test('staff read their notices, and the city adds a font for rare characters', async () => {
  const [{ id }] = await site.query("select id from account where username = 'admin'");
  await site.act((ctx) => notify(ctx, { accountIds: [id] }, { kind: 'test', title: '一条消息', body: '正文' }));
  await page.reload();
  await click(page, '消息（1 条未读）');
  await see(dialog(page), '一条消息');
  await finishDialog(page, '关闭');
  await page.getByRole('button', { name: '消息', exact: true }).waitFor();
  await goTo(page, '打印字体');
  await see(page, '还没有上传补充字体');
  const font = createRequire(import.meta.url).resolve('node-source-han-sans-sc/SourceHanSansSC-Light.otf');
  await page.locator('input[type=file]').setInputFiles(font);
  await see(page, '现用的补充字体：SourceHanSansSC-Light.otf');
});
