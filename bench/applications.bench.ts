// The waiting list with 100,000 applications stored, in the worst case: every one of them waits for the same level.
import { strict as assert } from 'node:assert';
import { sql } from 'kysely';
import { connect, type Database } from '../src/platform/database/connect.ts';
import { startEmbedded } from '../src/platform/database/embedded.ts';
import { percentile, report, seconds, sizes } from './measure.ts';
import { currentYear, signIn, startCity } from './server.ts';

const STORED = 100_000;

/** Copies of the demo's own applications, spread over the city's candidates. */
async function store(database: Database, year: number): Promise<void> {
  await sql`with sample as (select *, row_number() over () - 1 as place from application where year = ${year} and state = 'waiting'),
    pupil as (select id, row_number() over () - 1 as place from candidate where year = ${year}),
    added as (
      insert into application (year, form_id, version_id, candidate_id, state, answers, topic, submitted_at)
      select year, form_id, version_id, pupil.id, state, answers, topic, submitted_at from generate_series(1, ${STORED}) as number
      join sample on sample.place = number % (select count(*) from sample)
      join pupil on pupil.place = number % (select count(*) from pupil) order by number returning id, submitted_at)
    insert into application_task (application_id, step, name, role, opened_at, due_at, is_reminded)
    select id, 1, '县区审核', 'county', submitted_at, submitted_at + interval '3 days', true from added`.execute(
    database,
  );
  await sql`analyze`.execute(database);
}

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'registration');
  const year = await currentYear(await signIn(server, 'city'));
  const embedded = await startEmbedded(server.data);
  const database = connect(embedded.url, 1);
  await store(database, year);
  for (const role of ['junior', 'county', 'city'] as const) {
    await sql`update application_task set role = ${role}`.execute(database);
    await sql`vacuum analyze application_task`.execute(database);
    const session = await signIn(server, role);
    const list = (path: string) =>
      session.call<{ total: number; rows: { taskId: number }[] }>('GET', `/years/${year}/${path}`);
    const times: number[] = [];
    for (let round = 0; round < 20; round++) times.push(await seconds(() => list('application-tasks')));
    const { total } = await list('application-tasks');
    assert.ok(total > (role === 'city' ? STORED : 0));
    report(`${role}: the waiting list of ${total} (95th percentile of 20)`, percentile(times, 0.95) * 1000, 'ms', 300);
    if (role !== 'city') continue;
    for (const path of ['application-tasks?overdue=true&search=99', 'applications', 'application-figures'])
      report(path, (await seconds(() => list(path))) * 1000, 'ms');
    const taskIds = (await list('application-tasks?pageSize=500')).rows.map(({ taskId }) => taskId);
    report(
      'approving 500 at once',
      await seconds(() => session.call('POST', `/years/${year}/application-tasks/approvals`, { taskIds })),
      's',
    );
  }
  await database.destroy();
  await embedded.stop();
  await server.stop();
}
