// Seating a whole city through the database, and printing every ticket with its photo.

import { strict as assert } from 'node:assert';
import { percentile, report, seconds, sizes } from './measure.ts';
import { giveOwnPhotos } from './own-photos.ts';
import { currentYear, settle, signIn, startCity } from './server.ts';

const SEATINGS = 5;

for (const count of sizes([30_000])) {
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
  report(`seated and numbered, median of ${SEATINGS}`, percentile(times, 0.5), 's', 2);
  report('seated and numbered, slowest', percentile(times, 1), 's');
  await giveOwnPhotos(server);
  report(
    `${count} tickets printed`,
    await seconds(() => city.job(`${year}/exam-prints/tickets`, { grade: 9 })),
    's',
    60,
  );
  report('peak memory', server.peakMegabytes(), 'MB', 1024);
  await server.stop();
}
