import sharp from 'sharp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pdfPages } from '../../../test/pdf.ts';
import { sheetRows, startProduct, YEAR } from '../../../test/product.ts';
import { DOCUMENTS } from './names.ts';

const base = `/years/${YEAR}`;
let product;
let city;
beforeAll(async () => {
  product = await startProduct('exams');
  city = await product.signIn('city');
});
afterAll(() => product.close());

const seats = async () => (await city.get(`${base}/exam-seats?pageSize=500&grade=9`)).rows;

test('each print agrees with the seating', async () => {
  await city.put(
    `${base}/exam-seal?name=seal.png`,
    await sharp({ create: { width: 50, height: 50, channels: 3, background: 'red' } })
      .png()
      .toBuffer(),
  );
  const [room] = (await city.get(`${base}/seating`)).rooms;
  const seated = (await city.get(`${base}/exam-rooms/${room.id}`)).seats;
  const tickets = seated.map(({ ticketNumber }) => ticketNumber);
  const ends = [tickets[0], tickets.at(-1)];
  const expected = {
    doors: ends,
    rooms: ends,
    bags: [`${room.site}语文`],
    rota: ['语文1教学楼示例监考'],
    tickets: seated.map(({ ticketNumber, name }) => `${ticketNumber}姓名${name}`),
  };
  for (const [key, { isTable }] of Object.entries(DOCUMENTS)) {
    const { jobId, failure } = await city.job(`${base}/exam-prints/${key}`, { siteId: room.siteId, grade: 9 });
    expect(failure).toBeNull();
    const text = (await pdfPages(await city.get(`/jobs/${jobId}/file`), `exam-${key}`)).join();
    expect([key, (expected[key] ?? tickets).filter((part) => !text.includes(part))]).toEqual([key, []]);
    if (isTable) expect((await sheetRows(await city.get(`${base}/exam-tables/${key}`))).length).toBeGreaterThan(1);
  }
});

test('a published seating is locked; the seed repeats it; swaps and late seats move nobody else', async () => {
  const before = await seats();
  const candidate = await product.signIn('candidate');
  expect((await candidate.get('/me/exam-seats')).seats).toHaveLength(1);
  expect((await city.send('POST', `${base}/seating`, {})).body.code).toBe('seating-published');
  await city.put(`${base}/seating/publication`, { published: false });
  expect((await candidate.get('/me/exam-seats')).seats).toEqual([]);
  await city.post(`${base}/seating`, { seed: `demo ${YEAR}` });
  expect(await seats()).toEqual(before);

  const [a, b] = before;
  await city.post(`${base}/seating/swaps`, { grade: 9, first: a.ticketNumber, second: b.ticketNumber });
  const swapped = await seats();
  expect(swapped.slice(0, 2).map(({ id, ticketNumber }) => [id, ticketNumber])).toEqual([
    [b.id, a.ticketNumber],
    [a.id, b.ticketNumber],
  ]);
  await product.query('delete from exam_seat where candidate_id = $1', a.id);
  const [room] = (await city.get(`${base}/seating`)).rooms;
  await city.post(`${base}/exam-rooms/${room.id}/seats`, { grade: 9, number: a.registrationNumber });
  expect(await seats()).toEqual(swapped);
});

test('a need is refused until its site has a separate room', async () => {
  const [pupil] = await seats();
  const [{ siteId }] = (await city.get(`${base}/seating`)).rooms;
  await city.post(`${base}/exam-needs`, { number: pupil.registrationNumber, note: '轮椅' });
  expect((await city.send('POST', `${base}/seating`, {})).body.detail).toContain('单独考场缺 1 个座位');
  await city.post(`${base}/exam-rooms`, { siteId, count: 1, layout: [[1, 1]], isSeparate: true, location: '一楼' });
  await city.post(`${base}/seating`, {});
  expect((await seats()).filter(({ location }) => location === '一楼').map(({ id }) => id)).toEqual([pupil.id]);
});

test('an absence that a site records reaches the marks', async () => {
  await city.put(`${base}/seating/publication`, { published: true });
  const site = await product.signIn('site');
  const [pupil] = (await site.get(`${base}/exam-seats`)).rows;
  const paper = (await site.get(`${base}/exam-papers`)).find(({ name }) => name === '物理、化学');
  await site.post(`${base}/exam-incidents`, { paperId: paper.id, number: pupil.ticketNumber, kind: 'absent' });
  expect(await city.post(`${base}/exam-incidents/transfer`)).toEqual({ sent: 1 });
  expect(await product.query('select state from mark where candidate_id = $1', pupil.id)).toEqual([
    { state: 'absent' },
    { state: 'absent' },
  ]);
});
