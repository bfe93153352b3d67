import { sql } from 'kysely';
import { candidateInScope } from '../../platform/access/scope.ts';
import type { Context } from '../../platform/context.ts';

/** The year's registered candidates within the caller's scope, with their junior school as `school`. Nothing is selected yet. */
export function candidatesOf(ctx: Context, year: number) {
  return ctx.db
    .selectFrom('candidate')
    .innerJoin('organisation as school', 'school.id', 'candidate.schoolId')
    .where('candidate.year', '=', year)
    .where('candidate.cancelledAt', 'is', null)
    .where(candidateInScope(ctx));
}

/** For `candidatesOf`: a candidate's own recruiting area, or else their school's. */
export const candidateArea = sql<string>`coalesce(nullif(candidate.area, ''), school.area)`;

export async function countCandidates(ctx: Context, year: number): Promise<number> {
  return (
    await candidatesOf(ctx, year)
      .select((eb) => eb.fn.countAll<number>().as('count'))
      .executeTakeFirstOrThrow()
  ).count;
}

export function maskIdNumber(idNumber: string | null): string | null {
  return idNumber && `${idNumber.slice(0, 3)}${'*'.repeat(Math.max(0, idNumber.length - 5))}${idNumber.slice(-2)}`;
}
