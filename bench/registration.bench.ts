// A city's roster through upload, preview and confirmation, with another user paging meanwhile; then every list.
import { strict as assert } from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import { inventPupils, planCity } from '../src/demo/people.ts';
import type { Preview } from '../src/platform/imports/preview.ts';
import { writeWorkbook } from '../src/platform/sheets/write-workbook.ts';
import { percentile, report, seconds, sizes } from './measure.ts';
import { currentYear, signIn, startCity } from './server.ts';

const HEADER = ['姓名', '学校', '班级', '身份证号', '学籍号', '民族', '家庭住址', '监护人', '联系电话', '资格标记'];
const LISTS = [
  'candidates',
  'candidates?page=1000',
  'candidates?search=王示',
  'photos?missing=true',
  'data-check',
  'earlier-links',
  'earlier-links?state=differs',
  'cancelled-candidates',
  'registration-progress',
];

for (const count of sizes([30_000])) {
  const server = await startCity(1, 'registration');
  const [city, school] = [await signIn(server, 'city'), await signIn(server, 'junior')];
  const thisYear = await currentYear(city);
  const year = thisYear + 1;
  await city.call('POST', '/years', { year });
  const rows = inventPupils(planCity(1), year, count).map(
    ({ name, school: { code }, className, idNumber, tags }, at) => [
      name,
      code,
      className,
      idNumber,
      `G${idNumber}`,
      '汉族',
      `示例路 ${at} 号`,
      `${name[0]}示例`,
      `0100${String(at).padStart(7, '0')}`,
      tags.join(' '),
    ],
  );
  const { rules } = await city.call<{ rules: object }>('GET', `/years/${year}/registration-setup`);
  await city.call('PUT', `/years/${year}/registration-rules`, { rules: { ...rules, number: { digits: 6 } } });
  const file = await writeWorkbook([{ name: '考生', header: HEADER, rows }]);

  let isImporting = true;
  const waits: number[] = [];
  const paging = (async () => {
    for (; isImporting; await setTimeout(100))
      waits.push(await seconds(() => school.call('GET', `/years/${thisYear}/candidates`)));
  })();
  const time = await seconds(async () => {
    const { uploadId } = await city.job<Preview>(`/years/${year}/candidates/import?name=roster.xlsx`, file);
    await city.job(`/uploads/${uploadId}/confirm`);
  });
  isImporting = false;
  await paging;
  assert.equal((await city.call<{ total: number }>('GET', `/years/${year}/candidates`)).total, count);
  report(`${count} rows of xlsx, previewed and confirmed`, time, 's', Math.max(10, count / 3000));
  report('peak memory', server.peakMegabytes(), 'MB', count <= 30_000 ? 1024 : undefined);
  report("another user's page meanwhile (95th percentile)", percentile(waits, 0.95) * 1000, 'ms', 300);
  for (const list of LISTS) {
    const load = (): Promise<number> => seconds(() => city.call('GET', `/years/${year}/${list}`));
    report(`${list} (median of 3)`, percentile([await load(), await load(), await load()], 0.5) * 1000, 'ms', 300);
  }
  await server.stop();
}
