import { preferenceImporter } from '../modules/preferences/index.ts';
import { seededRandom } from '../rules/random.ts';
import { type DemoSchool, type DemoYear, hasReached, importRows } from './model.ts';
import { BATCHES, splitSeniors } from './plans.ts';

export async function demoPreferences(demo: DemoYear): Promise<void> {
  if (!hasReached(demo, 'preferences')) return;
  const random = seededRandom(`preferences ${demo.year}`);
  const { leading, other } = splitSeniors(demo.city);
  const lists: [string, DemoSchool[], number][] = [
    [BATCHES.quota, leading, 1],
    [BATCHES.leading, leading, 2],
    [BATCHES.other, other, 3],
  ];
  for (const [batch, schools, count] of lists) {
    const rows = demo.pupils.flatMap(({ registrationNumber }) =>
      random
        .shuffled(schools)
        .slice(0, count)
        .sort((a, b) => a.code.localeCompare(b.code))
        .map((school, at) => [registrationNumber, batch, at + 1, school.name]),
    );
    // The import takes a limited number of rows; a candidate's choices stay in one file.
    for (let start = 0; start < rows.length; start += 120_000) {
      await importRows(
        demo,
        preferenceImporter,
        ['报名号', '批次', '志愿序号', '志愿学校'],
        rows.slice(start, start + 120_000),
      );
    }
  }
}
