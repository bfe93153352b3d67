import { type RawBuilder, sql } from 'kysely';
import { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import { STATE_NAMES } from '../../rules/scores/model.ts';
import { countedMarks } from './marks.ts';

export const anomaly = z.object({
  kind: z.enum(['top', 'room', 'school', 'absent', 'partial']),
  subject: z.string(),
  about: z.string(),
  detail: z.string(),
});
export type Anomaly = z.output<typeof anomaly>;

const LOW_TOP_SHARE = 0.9;
const SMALLEST_GROUP = 5;
/** A group is far from its peers when its mean is off by both this many standard deviations and standard errors. */
const FAR = { deviations: 0.75, errors: 4 };

/** What has gone wrong elsewhere, as rows of `Anomaly`. They are for a person to judge, and block nothing. */
export function anomalies(year: number): RawBuilder<Anomaly> {
  const who = sql`candidate.name || '（' || registration_number || '）'`;
  const outliers = (kind: 'room' | 'school', about: RawBuilder<unknown>): RawBuilder<unknown> => sql`
    select ${sql.lit(kind)}, overall.name, ${about}, format('%s 人平均 %s 分，全市平均 %s 分', size, round(mean, 1), round(city_mean, 1))
    from groups join overall using (subject_id) left join organisation as school on school.id = school_id
    where ${about} <> '' and size >= ${SMALLEST_GROUP}
      and abs(mean - city_mean) > city_sd * greatest(${FAR.deviations}::numeric, ${FAR.errors}::numeric / sqrt(size))`;
  return sql`(with seated as materialized (
      select candidate_id, grade, site.name || ' ' || room.number as room
      from exam_seat join exam_room as room on room.id = room_id join organisation as site on site.id = site_id
      where room.year = ${year}
    ), written as (
      select distinct subject.id as subject_id, paper.grade
      from subject join exam_paper as paper on paper.year = subject.year and subject.name = any(paper.subjects)
      where subject.year = ${year} and paper.grade = subject.sat_in
    ), scored as (
      select subject_id, school_id, score, coalesce(nullif(mark.room, ''), seated.room, '') as room
      from mark join candidate on candidate.id = mark.candidate_id left join written using (subject_id)
      left join seated on seated.candidate_id = mark.candidate_id and seated.grade = written.grade
      where year = ${year} and cancelled_at is null and score is not null
    ), groups as (
      select subject_id, school_id, room, count(*) as size, avg(score) as mean, stddev_pop(score) as sd, max(score) as top
      from scored group by grouping sets ((subject_id, school_id), (subject_id, room), (subject_id))
    ), overall as (
      select subject_id, name, full_marks, top, mean as city_mean, sd as city_sd
      from groups join subject on subject.id = subject_id where school_id is null and room is null)
    select 'top' as kind, name as subject, '全市' as about,
      format('最高 %s 分，满分 %s 分，请核对是否漏计题目', trim_scale(top), trim_scale(full_marks)) as detail
    from overall where top < full_marks * ${LOW_TOP_SHARE}::numeric
    union all ${outliers('room', sql`room`)}
    union all ${outliers('school', sql`school.name`)}
    union all select 'absent', subject.name, ${who}, '曾记为缺考。核实后单独更正一次，即可消除这条提示'
    from mark join candidate on candidate.id = candidate_id join subject on subject.id = subject_id
    where recorded_absent and candidate.year = ${year} and cancelled_at is null
    union all select 'partial', lacking, ${who}, '这些科目缺考或未录入，其他科目有成绩' from (
      select candidate_id, string_agg(name, '、' order by position) filter (where coalesce(text, ${STATE_NAMES.absent}) = ${STATE_NAMES.absent}) as lacking
      from ${countedMarks(year)} as counted join subject on subject.id = subject_id
      where entered_by <> 'junior' and not is_optional
      group by 1 having bool_or(text <> ${STATE_NAMES.absent} and not carried)) as sitters
    join candidate on candidate.id = candidate_id where lacking is not null)`;
}

export async function countAnomalies({ db }: Context, year: number): Promise<number> {
  return (await sql<{ count: number }>`select count(*) from ${anomalies(year)} as found`.execute(db)).rows[0]!.count;
}
