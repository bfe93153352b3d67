// What the acceptance page promises and no module's own test shows.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { IN_YEAR, openDesk } from '../test/admission-desk.ts';
import { DEMO_CANDIDATES, sheetRows } from '../test/product.ts';
import { click, dialog, fill, finishDialog, PHONE, see, startSite } from './browser.ts';

let site;
let city;
beforeAll(async () => {
  site = await startSite('admission');
  city = await site.signIn('city');
});
afterAll(() => site.close());

const ENTRANCES = {
  candidate: {
    考生入口: '考生服务',
    网上报名: '报名信息',
    志愿填报: '填报志愿',
    成绩查询: '考试成绩',
    录取查询: '录取结果',
  },
  senior: { 学校入口: '进展', 学校阅档: '阅档' },
  city: { 管理入口: '进展', 招生工作: '投档', 网站后台管理: '文章' },
};

test('each entrance of the portal opens its page', async () => {
  for (const [who, entrances] of Object.entries(ENTRANCES)) {
    const page = await site.visit('about:blank', { who });
    for (const [name, title] of Object.entries(entrances)) {
      await page.goto('/');
      await page.getByRole('link', { name, exact: true }).click();
      await page.locator('h1', { hasText: title }).waitFor();
    }
    await page.close();
  }
});

test('the filling page names the candidate, with ticket number and grade pattern', async () => {
  const me = await (await site.signIn('candidate')).get('/me');
  const [, [, , , pattern]] = await sheetRows(await city.get(`${IN_YEAR}/results/export?search=${me.ticketNumber}`));
  const phone = await site.visit('/candidate/#/preferences', { who: 'candidate', viewport: PHONE });
  for (const fact of [me.name, me.ticketNumber, pattern]) await see(phone, fact);
});

test('seats, PE results, progress and totals are exported whole', async () => {
  const exported = async (list) => {
    const [header, ...rows] = await sheetRows(await city.get(`${IN_YEAR}/${list}`));
    return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
  };
  const seats = await exported('exam-seats/export?grade=9');
  expect(new Set(seats.map((seat) => `${seat.考点} ${seat.考场} ${seat.座位号}`)).size).toBe(DEMO_CANDIDATES);
  const pe = await exported('pe-results/export');
  expect(pe.filter((row) => row['1000米'] || row['800米'])).toHaveLength(DEMO_CANDIDATES);
  const results = await exported('results/export');
  const [best] = results;
  const written = ['语文', '数学', '英语', '物理', '化学', '道法历史', '体育', '照顾分'];
  const sum = (names) => names.reduce((total, name) => total + Number(best[name]), 0);
  expect(Number(best.总分)).toBeCloseTo(sum(written) + sum(['地理', '生物']) / 2, 0);
  expect(best.体育).toBe(pe.find((row) => row.报名号 === best.报名号).体育总分);
  const [total] = await exported('registration-progress/export');
  expect([total.报名人数, total.县区已审核]).toEqual([String(results.length), String(results.length)]);
});

test('each level lists who has filled and who has not', async () => {
  const [{ id }] = (await city.get(`${IN_YEAR}/fillings`)).batches;
  for (const role of ['city', 'county', 'junior']) {
    const staff = await site.signIn(role);
    for (const filled of [true, false]) {
      const { rows } = await staff.get(`${IN_YEAR}/fillings/${id}/candidates?filled=${filled}`);
      expect([role, ...new Set(rows.map(({ receipt }) => Boolean(receipt)))]).toEqual([role, filled]);
    }
  }
});

test('one candidate is placed by ticket number', async () => {
  const desk = await openDesk(site);
  const [free] = await desk.candidates('state=free');
  const page = await site.visit('/staff/placements', { who: 'city' });
  await click(page, '指定投档');
  await fill(dialog(page), { 准考证号或报名号: free.ticketNumber, 姓名: free.name, 原因: '政策照顾' });
  await dialog(page).getByRole('combobox', { name: '学校、批次和种类' }).fill('示例第9高级中学');
  await page.keyboard.press('Enter');
  await dialog(page).getByRole('checkbox').check();
  await finishDialog(page, '保存');
  expect(await desk.candidates(`search=${free.ticketNumber}`)).toMatchObject([
    { state: 'provisional', senior: '示例第9高级中学' },
  ]);
});

test('the office sees the visits that the portal had', async () => {
  const visits = Object.values(ENTRANCES).flatMap(Object.keys).length;
  // They are written every 10 s.
  await expect
    .poll(async () => (await city.get('/portal/visits?days=7')).days.at(-1).visits, { timeout: 20_000 })
    .toBe(visits);
  const page = await site.visit('/staff/portal-site', { who: 'city' });
  await page.getByRole('row', { name: `首页 ${visits}` }).waitFor();
});
