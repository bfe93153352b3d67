// The hand-over of a year with photos, read as a browser reads it, and then the year's erasure.

import { strict as assert } from 'node:assert';
import { report, seconds, sizes } from './measure.ts';
import { giveOwnPhotos } from './own-photos.ts';
import { currentYear, serveDemo, signIn, startCity } from './server.ts';

for (const count of sizes([30_000])) {
  const builder = await startCity(count, 'published');
  await giveOwnPhotos(builder);
  // Started afresh, so that the peak is not the demo's.
  await builder.stop();
  const server = await serveDemo(builder.data);
  const city = await signIn(server, 'city');
  const year = await currentYear(city);
  let size = 0;
  let tail = Buffer.alloc(0);
  const time = await seconds(async () => {
    for await (const piece of (await city.send('GET', `/years/${year}/archive/hand-over`)).body!) {
      size += piece.length;
      tail = Buffer.concat([tail, piece.subarray(-300)]).subarray(-300);
    }
  });
  assert(tail.includes('SHA256SUMS.txt'));
  report(`hand-over of ${count} candidates`, time, 's');
  report('file', size / 2 ** 20, 'MB');
  report('peak memory', server.peakMegabytes(), 'MB', 1024);

  await city.call('POST', '/years', { year: year + 2 });
  await city.call('POST', `/years/${year + 2}/current`);
  const { password } = server.accounts.find(({ role }) => role === 'city')!;
  const request = { typedYear: String(year), reason: '基准测试', password };
  report('erasure', await seconds(() => city.job(`/years/${year}/archive/erasure`, request)), 's');
  await server.stop();
}
