// A run through the database, from the request to its cut-offs: frozen, placed, verified and stored.
import { strict as assert } from 'node:assert';
import { percentile, report, seconds, sizes } from './measure.ts';
import { currentYear, signIn, startCity } from './server.ts';

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'admission');
  const city = await signIn(server, 'city');
  const runs = `/years/${await currentYear(city)}/runs`;
  const { batches } = await city.call<{ batches: { id: number }[] }>('GET', runs.replace('runs', 'admission'));
  const run = async (batchId?: number): Promise<void> => {
    const { runId } = await city.job<{ runId: number }>(runs, { batchId });
    const stored = await city.call<{ verified: boolean; candidateCount: number }>('GET', `${runs}/${runId}`);
    assert.deepEqual([stored.verified, stored.candidateCount], [true, count]);
    await city.call('GET', `${runs}/${runId}/plans`);
  };
  const goal = count <= 30_000 ? 5 : 60;
  const first = (): Promise<number> => seconds(() => run(batches[0]!.id));
  report(
    `${count} candidates, the first batch (slowest of 3)`,
    percentile([await first(), await first(), await first()], 1),
    's',
    goal,
  );
  report('peak memory', server.peakMegabytes(), 'MB', 2048);
  report(`${count} candidates, all three batches at once`, await seconds(run), 's', goal);
  report('peak memory', server.peakMegabytes(), 'MB', 2048);
  await server.stop();
}
