// Seating a whole city through the database, and printing every ticket with its photo.

import { strict as assert } from 'node:assert';
import { percentile, report, seconds, sizes } from './measure.ts';
import { giveOwnPhotos } from './own-photos.ts';
import { currentYear, type Session, settle, signIn, startCity } from './server.ts';

type Load = { siteId: number; grade: number; assigned: number };

const SEATINGS = 5;
/** One print may be 2,000 MB, so a larger city prints its tickets site by site. */
const MOST_IN_ONE_PRINT = 50_000;

async function sitesInUse(city: Session, year: string): Promise<number[]> {
  const { loads } = await city.call<{ loads: Load[] }>('GET', `${year}/site-assignments`);
  return loads.filter(({ grade, assigned }) => grade === 9 && assigned > 0).map(({ siteId }) => siteId);
}

for (const count of sizes([30_000])) {
  const scale = Math.max(1, count / 30_000);
  const server = await startCity(count, 'exams');
  const city = await signIn(server, 'city');
  const year = `/years/${await currentYear(city)}`;
  await city.call('PUT', `${year}/seating/publication`, { published: false });
  const times: number[] = [];
  let outcome = { seated: 0, pairs: 0 };
  while (times.length < SEATINGS) {
    await city.call('DELETE', `${year}/seating`);
    await settle(server);
    times.push(
      await seconds(async () => {
        outcome = await city.call('POST', `${year}/seating`, { seed: 'bench' });
      }),
    );
  }
  assert.ok(outcome.seated >= count);
  console.log(`  ${outcome.seated} candidates, ${outcome.pairs} schoolmates adjacent`);
  report(`seated and numbered, median of ${SEATINGS}`, percentile(times, 0.5), 's', 2 * scale);
  report('seated and numbered, slowest', percentile(times, 1), 's');
  await giveOwnPhotos(server);
  const siteIds = count > MOST_IN_ONE_PRINT ? await sitesInUse(city, year) : [undefined];
  const printing = await seconds(async () => {
    for (const siteId of siteIds) await city.job(`${year}/exam-prints/tickets`, { grade: 9, siteId });
  });
  report(`${count} tickets printed in ${siteIds.length} prints`, printing, 's', 60 * scale);
  report('peak memory', server.peakMegabytes(), 'MB', 1024);
  await server.stop();
}
