// A run through the database, from the request to its cut-offs: frozen, placed, verified and stored.
import { strict as assert } from 'node:assert';
import { percentile, report, seconds, sizes } from './measure.ts';
import { currentYear, signIn, startCity } from './server.ts';

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'admission');
  const city = await signIn(server, 'city');
  const runs = `/years/${await currentYear(city)}/runs`;
  const run = async (): Promise<void> => {
    const { runId } = await city.job<{ runId: number }>(runs);
    const stored = await city.call<{ verified: boolean; candidateCount: number }>('GET', `${runs}/${runId}`);
    assert.deepEqual([stored.verified, stored.candidateCount], [true, count]);
    await city.call('GET', `${runs}/${runId}/plans`);
  };
  const times = [await seconds(run), await seconds(run), await seconds(run)];
  report(`${count} candidates (slowest of 3)`, percentile(times, 1), 's', count <= 30_000 ? 5 : 60);
  report('peak memory', server.peakMegabytes(), 'MB', 2048);
  await server.stop();
}
