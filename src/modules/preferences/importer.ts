import { sql } from 'kysely';
import { z } from 'zod';
import { insertMany, refreshStatistics } from '../../platform/database/queries.ts';
import { conflict } from '../../platform/errors.ts';
import * as cells from '../../platform/imports/cells.ts';
import { counted, defineImporter, optional, required } from '../../platform/imports/importer.ts';
import { allOrganisations, organisationReader } from '../organisations/index.ts';
import { batchesOf, categoriesOf, destinationName, plansOf } from '../plans/index.ts';
import { candidateKeyColumns, candidateMatcher, type MatchedCandidate } from '../registration/index.ts';
import { type Choice, preferenceLists } from './lists.ts';

function named<T extends { name: string }>(known: T[]): cells.Reader<T> {
  const read = cells.oneOf(Object.fromEntries(known.map(({ name }, at) => [String(at), [name]])));
  return (cell) => known[Number(read(cell))]!;
}

export const preferenceImporter = defineImporter({
  path: '/years/:year/preferences',
  title: '志愿',
  access: ['city'],
  options: z.object({}),
  cityOnly: true,
  async columns(ctx, { year }) {
    const batches = await batchesOf(ctx, year);
    if (batches.length === 0) throw conflict('no-plans', '请先导入招生计划，再导入志愿');
    return {
      ...candidateKeyColumns,
      batch: required(['批次', '招生批次', 'batch'], named(batches), '文件中出现的考生和批次，其原有志愿会被整个替换'),
      choice: required(['志愿序号', '志愿', 'choice'], cells.integer(1, 99), '从 1 开始，每个志愿一行'),
      school: required(
        ['志愿学校', '招生学校', '学校', 'school'],
        organisationReader(await allOrganisations(ctx), 'senior'),
        '高中的名称、简称或代码',
        (school) => school.name,
      ),
      programme: optional(['专业'], cells.text(40), '按专业招生的学校填写'),
      category: optional(
        ['招生种类', '种类', 'category'],
        named(await categoriesOf(ctx, year)),
        '不填则按规则依次尝试该批次的各个种类',
      ),
    };
  },
  async plan(ctx, { year }, rows, findings) {
    const matcher = await candidateMatcher(ctx, year, findings);
    const plans = await plansOf(ctx, year).execute();
    const names = new Map(
      plans.flatMap((plan) =>
        [null, plan.categoryId].map((categoryId) => [
          optionKey(plan.batchId, { ...plan, categoryId }),
          `${destinationName(plan)}${categoryId ? `（${plan.category}）` : ''}`,
        ]),
      ),
    );
    const lists = new Map<
      string,
      { row: number; candidate: MatchedCandidate; batch: { id: number; name: string }; choices: Choice[] }
    >();
    for (const row of rows) {
      const { batch, school, programme = '', category } = row;
      const choice: Choice = { choice: row.choice, schoolId: school.id, programme, categoryId: category?.id ?? null };
      if (!names.has(optionKey(batch.id, choice)))
        findings.error(
          row.row,
          'school',
          `${school.name}${programme}在${batch.name}没有${category?.name ?? ''}招生计划`,
        );
      const candidate = matcher.find(row);
      if (!candidate) continue;
      const key = `${candidate.id} ${batch.id}`;
      findings.once(row.row, 'choice', `${key} ${row.choice}`, `${candidate.name}的第 ${row.choice} 志愿`);
      if (!lists.has(key)) lists.set(key, { row: row.row, candidate, batch, choices: [] });
      lists.get(key)!.choices.push(choice);
    }
    for (const { choices } of lists.values()) choices.sort((a, b) => a.choice - b.choice);

    let replaced = 0;
    for (const stored of await preferenceLists(ctx, year)) {
      const list = lists.get(`${stored.candidateId} ${stored.batchId}`);
      if (!list) continue;
      const [was, now] = [stored, list].map(({ choices }) =>
        choices.map((one) => `${one.choice}. ${names.get(optionKey(stored.batchId, one)) ?? '已取消的计划'}`).join(' '),
      );
      if (was !== now)
        findings.change(
          list.row,
          `${list.candidate.name}（${list.candidate.registrationNumber}）`,
          `${list.batch.name}志愿`,
          was!,
          now!,
        );
      replaced++;
    }
    return {
      summary: counted({
        '共 # 个志愿': rows.length,
        '新增 # 份志愿表': lists.size - replaced,
        '替换 # 份志愿表': replaced,
      }),
      async apply() {
        await insertMany(
          ctx.db,
          'preferenceList',
          [...lists.values()].map(({ candidate, batch, choices }) => ({
            candidateId: candidate.id,
            batchId: batch.id,
            revision: 1,
            choices,
            savedAt: ctx.now,
          })),
          sql`on conflict (candidate_id, batch_id) do update
            set choices = excluded.choices, saved_at = excluded.saved_at, revision = preference_list.revision + 1`,
        );
        await refreshStatistics(ctx.db, 'preferenceList');
      },
    };
  },
});

function optionKey(batchId: number, { schoolId, programme, categoryId }: Omit<Choice, 'choice'>): string {
  return `${batchId} ${schoolId} ${categoryId} ${programme}`;
}
