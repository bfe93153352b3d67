// A placement run that is caught half written, so that a fault always falls in its middle.
import { strict as assert } from 'node:assert';
import { openClient } from '../src/platform/database/primary.ts';
import { until } from './processes.ts';
import type { Visitor } from './rush.ts';

export type Query = <Row>(text: string, ...values: unknown[]) => Promise<Row[]>;

const TRACES = `select (select count(*) from run) as runs, (select count(*) from audit where action = '投档') as entries,
  (select count(*) from run_result) as results, (select count(distinct run_id) from run_plan) as planned,
  (select count(*) from file where name like '%次投档%') as files`;

export interface HeldRun {
  /** After the fault: lets it go on, and checks that it began again and took effect once. */
  finish(): Promise<void>;
}

/** The run has stored its folder, its row and its plans, and waits at a lock to store its results. */
export async function holdRun(url: string, query: Query, city: Visitor, year: number): Promise<HeldRun> {
  const traces = async (): Promise<Record<string, number>> => (await query<Record<string, number>>(TRACES))[0]!;
  const before = await traces();
  const holder = await openClient(url);
  await holder.query('begin; lock table run_result in share mode');
  const { jobId } = await city.call<{ jobId: number }>('POST', `/years/${year}/runs`, {});
  const waiting = "select 1 from pg_locks where relation = 'run_result'::regclass and not granted";
  await until('the run to be half written', async () => (await query(waiting))[0]);
  assert.deepEqual(await traces(), before);
  return {
    async finish() {
      await holder.end();
      const { result, failure } = await until('the run to end', async () => {
        const job = await city.call<{ result: { runId: number }; failure: unknown }>('GET', `/jobs/${jobId}`);
        return job.result || job.failure ? job : null;
      });
      assert.equal(failure, null);
      const run = await city.call<{ verified: boolean; candidateCount: number }>(
        'GET',
        `/years/${year}/runs/${result.runId}`,
      );
      assert(run.verified && run.candidateCount > 0);
      const gained = Object.entries(await traces()).map(([name, count]) => [name, count - before[name]!]);
      assert.deepEqual(Object.fromEntries(gained), {
        runs: 1,
        entries: 1,
        results: run.candidateCount,
        planned: 1,
        files: 1,
      });
      assert.deepEqual(await query('select attempts from job_progress where job_id = $1', jobId), [{ attempts: 2 }]);
    },
  };
}
