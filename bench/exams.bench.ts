// Seating a whole city through the database, and printing every ticket with its photo.

import { strict as assert } from 'node:assert';
import { report, seconds, sizes } from './measure.ts';
import { giveOwnPhotos } from './own-photos.ts';
import { currentYear, signIn, startCity } from './server.ts';

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'exams');
  const city = await signIn(server, 'city');
  const year = `/years/${await currentYear(city)}`;
  await city.call('PUT', `${year}/seating/publication`, { published: false });
  await city.call('DELETE', `${year}/seating`);
  let outcome = { seated: 0, pairs: 0 };
  const seating = await seconds(async () => {
    outcome = await city.call('POST', `${year}/seating`, { seed: 'bench' });
  });
  assert.ok(outcome.seated >= count);
  report(`${outcome.seated} candidates seated and numbered, ${outcome.pairs} schoolmates adjacent`, seating, 's', 2);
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
