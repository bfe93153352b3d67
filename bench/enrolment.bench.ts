// One school of 1,000 new pupils or more: its letters, its desk and its classes. Then `zhongkao classes` on marks.
import { strict as assert } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeCsv } from '../src/platform/sheets/write-csv.ts';
import { balanceOf, gapOf, type Member } from '../src/rules/classes/balance.ts';
import { seededRandom } from '../src/rules/random.ts';
import { MAIN, percentile, report, scratchFolder, seconds, sizes } from './measure.ts';
import { currentYear, type Session, signIn, startCity } from './server.ts';

const [PUPILS, CLASS_SIZE] = [1000, 50];
const classesFor = (pupils: number): number => Math.round(pupils / CLASS_SIZE);

type Listed = { total: number; rows: { id: number }[] };

function reportBalance(members: Member[], size: number, meanName: string): void {
  assert.equal(members.filter(({ classNumber }) => classNumber).length, size);
  const classes = balanceOf(members, classesFor(size));
  report(
    '  widest gap in size, boys or girls',
    Math.max(gapOf(classes, 'size'), gapOf(classes, 'boys'), gapOf(classes, 'girls')),
    'pupils',
    1,
  );
  report(`  widest gap in ${meanName}`, gapOf(classes, 'mean'), '', 0.2);
}

/** Where the demo's school is too small, the city admits more by hand. Gives the school's size. */
async function fillSchool(city: Session, school: Session, year: string): Promise<number> {
  const { total } = await school.call<Listed>('GET', `${year}/new-pupils`);
  if (total >= PUPILS) return total;
  const wanted = PUPILS - total;
  const pages = [1, 2].map((page) =>
    city.call<Listed>('GET', `${year}/placements?state=free&pageSize=500&page=${page}`),
  );
  const candidates = (await Promise.all(pages)).flatMap(({ rows }) => rows.map(({ id }) => id)).slice(0, wanted);
  const { planId } = (await school.call<{ planId: number }[]>('GET', `${year}/late-destinations`)).at(-1)!;
  await city.call('POST', `${year}/placements`, { candidates, planId, reason: '测速', confirmed: true });
  await city.call('POST', `${year}/placements/state`, { candidates, state: 'final', reason: '测速' });
  return PUPILS;
}

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'published');
  const [city, school] = [await signIn(server, 'city'), await signIn(server, 'senior')];
  const year = `/years/${await currentYear(city)}`;
  const size = await fillSchool(city, school, year);
  const printing = await seconds(() => school.job(`${year}/letters/print`, { site: 'https://zk.example.cn' }));
  assert.equal((await school.call<Listed>('GET', `${year}/letter-prints`)).total, size);
  report(`${size} letters printed`, printing, 's', (10 * size) / PUPILS);

  const forming = await seconds(() =>
    school.job(`${year}/classes`, { count: classesFor(size), seed: 'bench', onlyArrived: false }),
  );
  report(`${size} pupils in ${classesFor(size)} classes, through the server`, forming, 's', (2 * size) / PUPILS);
  reportBalance((await school.call<{ pupils: Member[] }>('GET', `${year}/classes`)).pupils, size, 'mean grade points');

  const { steps } = await school.call<{ steps: { id: number }[] }>('GET', `${year}/check-in-set-up`);
  const touches: number[] = [];
  for (const { id } of (await school.call<Listed>('GET', `${year}/new-pupils?status=absent&pageSize=100`)).rows)
    touches.push(
      await seconds(() => school.call('PUT', `${year}/new-pupils/${id}/step`, { stepId: steps[0]!.id, done: true })),
    );
  report('a step marked at the desk, 95th percentile', percentile(touches, 0.95) * 1000, 'ms');
  report(
    `the city's live counts, ${count} candidates`,
    1000 * (await seconds(() => city.call('GET', `${year}/check-in-progress`))),
    'ms',
  );
  await server.stop();
}

const random = seededRandom('classes');
const pupils = Array.from({ length: PUPILS }, (_, at) => ({
  key: `p${at}`,
  sex: random.pick(['M', 'F'] as const),
  score: Math.round(1100 + 300 * (random.next() + random.next() - 1)) / 2,
  junior: `初中${Math.floor(40 * random.next() ** 2)}`,
}));
const file = join(scratchFolder(), 'pupils.csv');
writeFileSync(file, writeCsv(['candidate', 'sex', 'score', 'from'], pupils.map(Object.values)));
let lines: string[] = [];
const command = await seconds(() => {
  lines = String(
    execFileSync(process.execPath, [MAIN, 'classes', file, '--count', String(classesFor(PUPILS)), '--seed', 'bench']),
  ).split('\n');
});
report(`zhongkao classes, ${PUPILS} pupils with marks`, command, 's', 2);
reportBalance(
  pupils.map((pupil, at) => ({ ...pupil, classNumber: Number(lines[at + 1]!.split(',')[1]) })),
  PUPILS,
  'mean marks',
);
