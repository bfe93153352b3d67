import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { gradeScale, subjectsOf } from './subjects.ts';

export const STATE_NAMES = { absent: '缺考', exempt: '免考', cancelled: '违纪取消' } as const;

/** For a row of `mark`: its score, its grade, or the name of its state. */
export const markText = sql<string>`case mark.state when 'present' then coalesce(trim_scale(mark.score)::text, mark.grade)
  when 'absent' then ${STATE_NAMES.absent} when 'exempt' then ${STATE_NAMES.exempt} else ${STATE_NAMES.cancelled} end`;

/** What placement rules can refer to. */
export interface ResultColumn {
  name: string;
  scale: 'marks' | 'grade' | 'pass';
  /** The total's marks or grade, as against one subject's. */
  isTotal: boolean;
  /** Candidates and schools may not see the value. */
  hidden: boolean;
}

export async function resultColumns(
  ctx: Context,
  year: number,
): Promise<{ grades: string[]; columns: ResultColumn[] }> {
  const subjects = await subjectsOf(ctx, year);
  return {
    grades: await gradeScale.read(ctx, year),
    columns: subjects.map(({ name, kind }) => ({
      name,
      scale: kind,
      isTotal: name.startsWith('总分'),
      hidden: kind === 'marks',
    })),
  };
}

/**
 * The named result columns for the whole year, by candidate id, whatever the caller's scope. A result that is missing
 * is empty. These hold hidden marks: they are for placement, and must not reach a candidate or a school.
 */
export async function resultValues(
  ctx: Context,
  year: number,
  names: string[],
  candidateIds?: number[],
): Promise<Map<string, Map<number, string>>> {
  const values = new Map<string, Map<number, string>>();
  for (const subject of (await subjectsOf(ctx, year)).filter(({ name }) => names.includes(name))) {
    const { rows } = await sql<{ ids: number[] | null; texts: string[] }>`
      select json_agg(candidate_id) as ids, json_agg(coalesce(trim_scale(score)::text, grade)) as texts
      from mark where subject_id = ${subject.id} and state = 'present'
      and ${candidateIds ? sql`candidate_id = any(${candidateIds})` : sql`true`}`.execute(ctx.db);
    const { ids, texts } = rows[0]!;
    values.set(subject.name, new Map(ids?.map((id, at) => [id, texts[at]!])));
  }
  return values;
}

export interface ResultVersion {
  key: string;
  released: boolean;
  stale: boolean;
}

export async function resultVersion(ctx: Context, year: number): Promise<ResultVersion | null> {
  const { rows } = await sql<{ key: string | null }>`select sum(hashtext(mark::text))::text as key
    from mark join subject on subject.id = subject_id where year = ${year}`.execute(ctx.db);
  return rows[0]!.key === null ? null : { key: rows[0]!.key, released: true, stale: false };
}

export async function resultTags(ctx: Context, year: number): Promise<Map<number, string[]>> {
  const flags = (await resultValues(ctx, year, ['优录'])).get('优录') ?? [];
  return new Map([...flags].map(([id]) => [id, ['优录']]));
}

export async function releasedPatterns(
  ctx: Context,
  year: number,
  candidateIds?: number[],
): Promise<Map<number, string>> {
  return (await resultValues(ctx, year, ['总分等级'], candidateIds)).get('总分等级') ?? new Map();
}
