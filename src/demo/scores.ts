import { applyBeihaiSubjects, markImporter } from '../modules/scores/index.ts';
import { seededRandom } from '../rules/random.ts';
import { type DemoYear, hasReached, importRows } from './model.ts';

const BANDS = Object.entries({ 'A+': 7, A: 27, 'B+': 47, B: 62, 'C+': 77, C: 87, D: 97, E: 100 });
const SUBJECTS = ['语文等级', '数学等级', '英语等级', '物理等级', '化学等级', '道法历史等级'];

export async function demoScores(demo: DemoYear): Promise<void> {
  if (!demo.isCurrent) await applyBeihaiSubjects(demo.ctx, demo.year);
  if (!hasReached(demo, 'scores')) return;
  const random = seededRandom(`marks ${demo.year}`);
  const grade = (ability: number): string => BANDS.find(([, share]) => (1 - ability) * 100 <= share)?.[0] ?? 'E';
  const rows = demo.pupils.map(({ registrationNumber, ability }) => [
    registrationNumber,
    Math.round(400 + ability * 960) / 2,
    grade(ability),
    ...SUBJECTS.map(() => grade(ability + (random.next() - 0.5) * 0.3)),
  ]);
  await importRows(demo, markImporter, ['报名号', '总分', '总分等级', ...SUBJECTS], rows);
}
