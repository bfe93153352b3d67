// Every report, for the whole city, on two imported exams of ten subjects, one of them with twenty questions.
import { writeCsv } from '../src/platform/sheets/write-csv.ts';
import { REPORT_KEYS } from '../src/rules/analysis/report-names.ts';
import { seededRandom } from '../src/rules/random.ts';
import { report, seconds, sizes } from './measure.ts';
import { currentYear, importFile, signIn, startCity } from './server.ts';

const SUBJECTS = [...'甲乙丙丁戊己庚辛壬癸'].map((name) => ({ name, fullMarks: 100 }));
const QUESTIONS = Array.from({ length: 20 }, (_, at) => ['甲', at + 1, 5]);

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'registration');
  const city = await signIn(server, 'city');
  const exams = `/years/${await currentYear(city)}/analysis`;
  const random = seededRandom('analysis');
  const numbers = server.accounts.filter(({ role }) => role === 'candidate').map(({ username }) => username);
  let id = 0;
  for (const name of ['前一次', '这一次']) {
    ({ id } = await city.call<{ id: number }>('POST', exams, { name, heldOn: '2099-01-01', subjects: SUBJECTS }));
    const load = (what: string, file: Buffer): Promise<void> =>
      importFile(city, `${exams}-${what}/import?examId=${id}`, file);
    await load('questions', writeCsv(['科目', '题号', '满分'], QUESTIONS));
    const header = [
      '报名号',
      ...QUESTIONS.map(([subject, number]) => `${subject}${number}`),
      ...SUBJECTS.slice(1).map((subject) => subject.name),
    ];
    await load(
      'marks',
      writeCsv(
        header,
        numbers.map((number) => [
          number,
          ...QUESTIONS.map(() => random.below(6)),
          ...SUBJECTS.slice(1).map(() => random.below(101)),
        ]),
      ),
    );
  }
  for (const key of REPORT_KEYS.filter((one) => one !== 'overview')) {
    report(
      `${count} pupils, ${key}`,
      await seconds(() => city.call('GET', `${exams}/${id}/report?report=${key}`)),
      's',
      count <= 30_000 ? 1 : 10,
    );
  }
  await server.stop();
}
