import { type RawBuilder, sql } from 'kysely';
import { candidateInScope } from '../../platform/access/scope.ts';
import type { Context } from '../../platform/context.ts';
import { anyOf, refreshStatistics } from '../../platform/database/queries.ts';
import { conflict, notFound } from '../../platform/errors.ts';
import { auditEach, CHANGED, type Changed } from './bulk-changes.ts';
import { findCandidate, refuseIfPlaced } from './candidates.ts';
import { makeUpFault, refuse } from './permission.ts';
import { registrationSchedule } from './settings.ts';

// In these fragments `candidate` is this year's grade 9 record, and `earlier` a record of the year before.

const isFree = sql`earlier.year = candidate.year - 1 and earlier.grade = 8 and earlier.cancelled_at is null
  and not exists (select from candidate as holder where holder.earlier_id = earlier.id and holder.cancelled_at is null)`;

const sharesNumber = sql`(earlier.id_number = candidate.id_number or (earlier.student_number = candidate.student_number
  and (length(earlier.student_number) = 19 or earlier.school_id = candidate.school_id)))`;

/** The same name, and no ID number that says otherwise. The database keeps its opposite for each link, as `link_differs`. */
const agrees = sql<boolean>`(earlier.name = candidate.name and (earlier.id_number = candidate.id_number) is not false)`;

export const isCertain = sql<boolean>`(${agrees} and ${sharesNumber} is true)`;

export const isDoubtful = sql<boolean>`(candidate.link_differs and not candidate.link_by_hand)`;

/** Unlinked, or linked to a record that differs. Spelt as its index is, by which they are found without reading the year. */
export const isUnsettledIn = (year: number): RawBuilder<boolean> =>
  sql`case when candidate.grade = 9 and (candidate.earlier_id is null or candidate.link_differs) then candidate.year end = ${year}`;

/** Someone has yet to say where this pupil's grade 8 marks come from. */
export const isAnomaly = sql<boolean>`((candidate.earlier_id is null and not candidate.sits_make_up) or ${isDoubtful})`;

export const hasEarlierResult = sql<boolean>`exists (select from mark where mark.candidate_id = candidate.earlier_id and mark.state = 'present')`;

/** Which earlier records could be this pupil's. Beyond the caller's scope, only a number can suggest one. */
export function isLikely(ctx: Context): RawBuilder<boolean> {
  const isNamesake = sql`earlier.name = candidate.name and ${candidateInScope(ctx, 'earlier')}`;
  return sql`${isFree} and (${sharesNumber} or (${isNamesake} and earlier.school_id = candidate.school_id)
    or (${isNamesake} and earlier.birth_date = candidate.birth_date))`;
}

/** A cancelled record keeps its link, until the same pupil is registered anew. */
async function takeLinks(
  { db }: Context,
  pairs: { id: number; earlierId: number }[],
  byHand: boolean,
): Promise<Changed[]> {
  const earlierIds = pairs.map(({ earlierId }) => earlierId);
  await sql`update candidate set earlier_id = null, link_by_hand = false where cancelled_at is not null and earlier_id = any(${earlierIds})`.execute(
    db,
  );
  const linked = await sql<Changed>`update candidate set earlier_id = pair.earlier_id, link_by_hand = ${byHand}
    from unnest(${pairs.map(({ id }) => id)}::integer[], ${earlierIds}::integer[]) as pair (id, earlier_id)
    where candidate.id = pair.id returning candidate.id, name, year`.execute(db);
  return linked.rows;
}

/** Links pupils whose name and number agree with exactly one record of last year, which agrees with nobody else. */
export async function linkAutomatically(ctx: Context, year: number, registrationNumbers?: string[]): Promise<number> {
  const among = registrationNumbers ? anyOf('candidate.registrationNumber', registrationNumbers) : sql`true`;
  const matchesBy = (column: string): RawBuilder<unknown> => sql`select candidate.id, earlier.id as earlier_id
    from candidate join candidate as earlier on earlier.${sql.id(column)} = candidate.${sql.id(column)}
    where candidate.year = ${year} and candidate.grade = 9 and candidate.cancelled_at is null and candidate.earlier_id is null
      and not candidate.link_by_hand and ${candidateInScope(ctx)} and ${among} and ${isFree} and ${isCertain}`;
  const { rows } = await sql<{ id: number; earlierId: number }>`select id, earlier_id from (
      select *, count(*) over (partition by id) + count(*) over (partition by earlier_id) as claims
      from (${matchesBy('id_number')} union ${matchesBy('student_number')}) as pair
    ) as counted where claims = 2`.execute(ctx.db);
  if (rows.length > 0) await auditEach(ctx, await takeLinks(ctx, rows, false), '地生对接', '自动');
  if (rows.length > 100) await refreshStatistics(ctx.db, 'candidate');
  return rows.length;
}

async function gradeNineToChange(ctx: Context, id: number): Promise<Changed> {
  const stored = await findCandidate(ctx, id, true);
  if (stored.grade !== 9) throw conflict('not-grade-nine', '只有九年级考生才有地生对接和补报名');
  refuse(makeUpFault(ctx, await registrationSchedule.read(ctx, stored.year), stored.schoolId));
  await refuseIfPlaced(ctx, id, '改动地生对接或补报名');
  return stored;
}

/** To a suggested record by its id, or to any within the caller's scope by last year's registration number. */
export async function linkByHand(
  ctx: Context,
  id: number,
  to: { earlierId: number } | { registrationNumber: string },
): Promise<void> {
  const pupil = await gradeNineToChange(ctx, id);
  const isWanted =
    'earlierId' in to
      ? sql`earlier.id = ${to.earlierId} and (earlier.id = candidate.earlier_id or (${isLikely(ctx)}))`
      : sql`earlier.registration_number = ${to.registrationNumber} and ${isFree} and ${candidateInScope(ctx, 'earlier')}`;
  const { rows } = await sql<{ id: number; name: string }>`select earlier.id, earlier.name
    from candidate, candidate as earlier where candidate.id = ${id} and ${isWanted}`.execute(ctx.db);
  if (!rows[0]) throw notFound('尚未对接的八年级报名记录');
  await takeLinks(ctx, [{ id, earlierId: rows[0].id }], true);
  await auditEach(ctx, [pupil], '地生对接', `对接到去年的${rows[0].name}`);
}

export async function unlink(ctx: Context, id: number): Promise<void> {
  const pupil = await gradeNineToChange(ctx, id);
  await ctx.db.updateTable('candidate').set({ earlierId: null, linkByHand: true }).where('id', '=', id).execute();
  await auditEach(ctx, [pupil], '解除地生对接');
}

export async function setMakeUp(ctx: Context, id: number, sitsMakeUp: boolean): Promise<void> {
  await gradeNineToChange(ctx, id);
  const changed = await ctx.db
    .updateTable('candidate')
    .set({ sitsMakeUp })
    .where('id', '=', id)
    .where(sql<boolean>`not (${sitsMakeUp} and ${hasEarlierResult})`)
    .returning(CHANGED)
    .execute();
  if (changed.length === 0) throw conflict('has-result', '已有去年的地生成绩，不能补报名');
  await auditEach(ctx, changed, sitsMakeUp ? '地生补报名' : '取消地生补报名');
}
