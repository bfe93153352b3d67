import { afterAll, beforeAll, expect, test } from 'vitest';
import { startProduct, YEAR } from '../../../test/product.ts';

let product;
let city;
beforeAll(async () => {
  product = await startProduct('published');
  city = await product.signIn('city');
});
afterAll(() => product.close());

function open(path) {
  product.clock.advance(3000);
  return product.app.inject(path);
}
const soon = () => new Date(product.clock.now().getTime() + 60_000).toISOString();

test('every page that the portal links to opens', async () => {
  const paths = new Set(['/', '/news?q=录取', '/bands?q=A']);
  for (const path of paths) {
    const { statusCode, body } = await open(path);
    expect([path, statusCode]).toEqual([path, 200]);
    for (const [, link] of body.matchAll(/(?:href|src)="(\/(?!staff|candidate)[^"?#]*)"/g)) paths.add(link);
  }
  expect(paths.size).toBeGreaterThan(20);
});

test('an article and its file are public only from its time until it is withdrawn', async () => {
  const [column] = await city.get('/portal/columns');
  const file = await city.post('/portal/attachments?name=a.txt', Buffer.from('x'));
  const body = '<p onclick="x()">正文<script>x()</script></p>';
  const fields = { columnId: column.id, title: '<i>题', body, attachments: [file], publish: { at: soon() } };
  const { id } = await city.post('/portal/articles', fields);
  const statuses = async () => [(await open(`/news/${id}`)).statusCode, (await open(file.url)).statusCode];
  expect(await statuses()).toEqual([404, 404]);
  product.clock.advance(60_000);
  expect(await statuses()).toEqual([200, 200]);
  expect((await open(`/news/${id}`)).body).toContain('<div class="prose"><p>正文</p></div>');
  await city.post(`/portal/articles/${id}/withdrawal`);
  expect(await statuses()).toEqual([404, 404]);
});

test('a list is masked, unindexed, and gone when its period ends', async () => {
  const lists = `/years/${YEAR}/public-lists`;
  const [batch] = (await city.get(lists)).finalBatches;
  const { id } = await city.post(lists, { title: '名单', batchId: batch.id, endsAt: soon() });
  const { body, headers } = await open(`/admitted/${id}`);
  expect(body).toMatch(/"whole">.\*/);
  expect(headers['x-robots-tag']).toContain('noindex');
  product.clock.advance(60_000);
  expect((await open(`/admitted/${id}`)).statusCode).toBe(404);
  expect((await city.get('/portal/visits')).days).toHaveLength(30);
});

test('a draft has no address, and a saved change waits for publishing', async () => {
  const [column] = await city.get('/portal/columns');
  const fields = { columnId: column.id, title: '题', body: '<p>初稿</p>' };
  const { id, versionId } = await city.post('/portal/articles', fields);
  expect((await open(`/news/${id}`)).statusCode).toBe(404);
  const path = `/portal/articles/${id}`;
  const published = await city.put(path, { ...fields, versionId, publish: {} });
  await city.put(path, { ...fields, body: '<p>改稿</p>', versionId: published.versionId });
  expect((await open(`/news/${id}`)).body).toContain('初稿');
  expect((await city.send('PUT', path, { ...fields, versionId })).body.code).toBe('article-changed');
  expect((await city.get(`${path}?versionId=${versionId}`)).versions).toHaveLength(3);
  expect((await city.post('/portal/article-preview', fields)).html).toContain('<p>初稿</p>');
});

test('an empty database has every page, and visits are written together', async () => {
  const empty = await startProduct();
  const headers = { 'user-agent': 'Mozilla/5.0 (iPhone) Mobile' };
  for (const url of ['/', '/', '/news', '/bands', '/admitted', '/schools', '/guides'])
    expect([url, (await empty.app.inject({ url, headers })).statusCode]).toEqual([url, 200]);
  await empty.app.close();
  expect(await empty.query("select device, visits from portal_visit where page = '/'")).toEqual([
    { device: 'phone', visits: 2 },
  ]);
  await empty.close();
});
