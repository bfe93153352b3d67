import { afterEach, beforeEach, expect, test } from 'vitest';
import { folderWith, zhongkao } from '../../../test/command.ts';
import { startProduct, YEAR } from '../../../test/product.ts';
import { makeZip, openZip } from '../../platform/zip.ts';

let product;
let city;
beforeEach(async () => {
  product = await startProduct('admission');
  city = await product.signIn('city');
});
afterEach(() => product.close());

const RUNS = `/years/${YEAR}/runs`;
const run = async () => (await city.job(RUNS)).result.runId;
const finalise = (runId) => city.job(`${RUNS}/${runId}/final`);

test('the downloaded folder names nobody, and gives the same result anywhere', async () => {
  const entries = await openZip(await city.get(`${RUNS}/${await run()}/folder`), { entries: 10, unpackedBytes: 1e8 });
  const files = Object.fromEntries(
    await Promise.all(entries.map(async (entry) => [entry.name, String(await entry.read())])),
  );
  expect(zhongkao('place', folderWith(files)).stdout).toBe(files['result.csv']);
  expect(Object.values(files).join()).not.toContain(product.account('candidate').username);
});

test('a candidate sees the result only once it is final, and it is made final once', async () => {
  const [first, second] = [await run(), await run()];
  const [placed] = (await city.get(`${RUNS}/${first}/results?placed=true`)).rows;
  const pupil = await product.signIn(placed.number);
  expect(await pupil.get('/me/admission')).toEqual({ admitted: null });
  const outcomes = await Promise.all([first, second].map((runId) => city.post(`${RUNS}/${runId}/final`)));
  await Promise.all(outcomes.map(() => product.runJobs()));
  expect(
    (await product.query("select state from job where name = 'admission.finalise' order by state")).map(
      ({ state }) => state,
    ),
  ).toEqual(['done', 'failed']);
  expect((await pupil.get('/me/admission')).admitted).toMatchObject({
    school: placed.school,
    batch: placed.batch,
    category: placed.category,
  });
});

test('a run cannot be used if it failed the verifier, or if its input has changed', async () => {
  const [spoiled, outdated] = [await run(), await run()];
  await product.query('update run set verified = false where id = $1', spoiled);
  expect((await finalise(spoiled)).failure.code).toBe('unverified-run');
  const [plan] = (await city.get(`/years/${YEAR}/plans`)).rows;
  await city.put(`/years/${YEAR}/plans/${plan.id}`, { seats: plan.seats + 1 });
  expect((await finalise(outdated)).failure.code).toBe('outdated-run');
});

test('an uploaded folder is a trial only, and a wrong one is refused with its errors', async () => {
  const files = {
    'x/candidates.csv': 'candidate\na\n',
    'x/seats.csv': 'school,seats\n一中,1\n',
    'x/preferences.csv': 'candidate,choice,school\na,1,一中\n',
  };
  const trial = async (content) => city.job(`/years/${YEAR}/trials`, await makeZip(Object.entries(content)));
  const { runId } = (await trial(files)).result;
  expect((await city.get(`${RUNS}/${runId}/results`)).rows).toMatchObject([{ number: 'a', school: '一中' }]);
  expect((await finalise(runId)).failure.code).toBe('trial-run');
  expect((await trial({ ...files, 'x/seats.csv': 'school,seats\n二中,1\n' })).failure.errors).toMatchObject([
    { file: 'preferences.csv', row: 2 },
  ]);
});
