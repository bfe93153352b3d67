import { sql } from 'kysely';
import { z } from 'zod';
import { audit } from '../../platform/audit.ts';
import type { Context } from '../../platform/context.ts';
import { conflict } from '../../platform/errors.ts';
import { defineSetting } from '../../platform/settings.ts';
import { tidyText } from '../organisations/index.ts';

export const subjectFields = z
  .object({
    name: tidyText(20).min(1, '科目名称不能为空'),
    kind: z.enum(['marks', 'grade', 'pass']),
    fullMarks: z.number().positive().max(10_000).nullish(),
  })
  .refine(({ kind, fullMarks }) => kind !== 'marks' || fullMarks, '计分科目须填写满分');
type Fields = z.output<typeof subjectFields>;

export interface Subject {
  id: number;
  name: string;
  kind: Fields['kind'];
  fullMarks: string | null;
}

/** The year's grade labels, best first. */
export const gradeScale = defineSetting('scores.grades', z.array(z.string()), [
  'A+',
  'A',
  'B+',
  'B',
  'C+',
  'C',
  'D',
  'E',
]);

const BEIHAI: Fields[] = [
  { name: '总分', kind: 'marks', fullMarks: 730 },
  ...['总分等级', '语文等级', '数学等级', '英语等级', '物理等级', '化学等级', '道法历史等级'].map(
    (name): Fields => ({ name, kind: 'grade' }),
  ),
];

export async function subjectsOf({ db }: Context, year: number): Promise<Subject[]> {
  return (await db
    .selectFrom('subject')
    .select(['id', 'name', 'kind', 'fullMarks'])
    .where('year', '=', year)
    .orderBy('position')
    .execute()) as Subject[];
}

export async function addSubject(ctx: Context, year: number, { name, kind, fullMarks }: Fields): Promise<void> {
  const position = sql<number>`(select coalesce(max(position), 0) + 1 from subject where year = ${year})`;
  await ctx.db
    .insertInto('subject')
    .values({ year, name, kind, position, fullMarks: kind === 'marks' ? fullMarks : null })
    .execute();
  await audit(ctx, { action: '新增科目', summary: `新增科目：${name}`, year });
}

export async function applyBeihaiSubjects(ctx: Context, year: number): Promise<void> {
  if ((await subjectsOf(ctx, year)).length > 0) throw conflict('subjects-exist', '本年度已有科目，不能再套用预设');
  for (const subject of BEIHAI) await addSubject(ctx, year, subject);
}

export async function deleteSubject(ctx: Context, subjectId: number): Promise<void> {
  const { name, year } = await ctx.db
    .deleteFrom('subject')
    .where('id', '=', subjectId)
    .returningAll()
    .executeTakeFirstOrThrow();
  await audit(ctx, { action: '删除科目', summary: `删除科目：${name}`, year });
}

export async function copySubjects({ db }: Context, from: number, to: number): Promise<void> {
  await sql`insert into subject (year, name, position, kind, full_marks)
    select ${to}, name, position, kind, full_marks from subject where year = ${from}`.execute(db);
}
