import type { Context } from '../../platform/context.ts';
import { sha256 } from '../../platform/digest.ts';
import { conflict } from '../../platform/errors.ts';
import type { FolderFiles } from '../../platform/placement-folder/read-folder.ts';
import { writeCsv } from '../../platform/sheets/write-csv.ts';
import { columnUses } from '../../rules/placement/check-rules.ts';
import { allOrganisations } from '../organisations/index.ts';
import { batchesOf, categoriesOf, destinationName, plansOf } from '../plans/index.ts';
import { preferenceLists } from '../preferences/index.ts';
import { candidateArea, candidatesOf } from '../registration/index.ts';
import { resultValues } from '../scores/index.ts';
import { yearRules } from '../templates/index.ts';

export interface Frozen {
  files: FolderFiles;
  /** The records behind the rows of `candidates.csv` and `seats.csv`. */
  candidateIds: number[];
  planIds: number[];
}

export function digestOfFolder(files: FolderFiles): string {
  return sha256(
    [...files.keys()]
      .sort()
      .map((name) => `${sha256(files.get(name)!)}  ${name}\n`)
      .join(''),
  );
}

/** The year's records as a placement folder. The same records always give the same bytes. */
export async function freeze(ctx: Context, year: number): Promise<Frozen> {
  const rules = await yearRules(ctx, year);
  if (!rules) throw conflict('no-template', '请先选择投档规则');
  const plans = await plansOf(ctx, year).execute();
  const candidates = await candidatesOf(ctx, year)
    .select(['candidate.id', 'placementKey', 'school.name as from', 'tags', candidateArea.as('area')])
    .where('grade', '=', 9)
    .orderBy('placementKey')
    .execute();
  if (candidates.length === 0) throw conflict('no-candidates', '本年度还没有九年级考生');
  const columns = await resultValues(
    ctx,
    year,
    columnUses(rules.grades, rules.order ?? [], rules.conditions).map(([name]) => name),
  );
  const results = [...columns.values()];

  const nameOf = (known: { id: number; name: string }[]): Map<number | null, string> =>
    new Map(known.map(({ id, name }) => [id, name]));
  const [schools, batches, categories] = [
    nameOf(await allOrganisations(ctx)),
    nameOf(await batchesOf(ctx, year)),
    nameOf(await categoriesOf(ctx, year)),
  ];
  const positions = new Map(candidates.map(({ id }, at) => [id, at]));
  const lists = (await preferenceLists(ctx, year)).filter((list) => positions.has(list.candidateId));
  // In the order of the random keys, so that not even a row's position says who it is.
  lists.sort((a, b) => positions.get(a.candidateId)! - positions.get(b.candidateId)!);
  function* preferenceRows(): Generator<(string | number)[]> {
    for (const { candidateId, batchId, choices } of lists) {
      const key = candidates[positions.get(candidateId)!]!.placementKey;
      for (const { choice, schoolId, programme, categoryId } of choices) {
        yield [
          key,
          choice,
          destinationName({ school: schools.get(schoolId)!, programme }),
          batches.get(batchId)!,
          categories.get(categoryId) ?? '',
        ];
      }
    }
  }

  const files: FolderFiles = new Map([
    [
      'candidates.csv',
      writeCsv(
        ['candidate', 'from', 'area', 'tags', ...columns.keys()],
        candidates.map(({ id, placementKey, from, area, tags }) => [
          placementKey,
          from,
          area,
          tags.join(' '),
          ...results.map((values) => values.get(id) ?? ''),
        ]),
      ),
    ],
    [
      'seats.csv',
      writeCsv(
        ['school', 'seats', 'batch', 'category', 'from', 'area'],
        plans.map((plan) => [destinationName(plan), plan.seats, plan.batch, plan.category, plan.fromSchool, plan.area]),
      ),
    ],
    ['preferences.csv', writeCsv(['candidate', 'choice', 'school', 'batch', 'category'], preferenceRows())],
    ['rules.json', Buffer.from(`${JSON.stringify(rules, null, 2)}\n`)],
  ]);
  return { files, candidateIds: candidates.map(({ id }) => id), planIds: plans.map(({ id }) => id) };
}
