import type { Context } from '../../platform/context.ts';

export interface Admission {
  school: string;
  programme: string;
  batch: string;
  category: string;
}

/** Placements in any state, with their plan's tables. Nothing is scoped or selected yet. */
export function placedCandidates({ db }: Context) {
  return db
    .selectFrom('placement')
    .innerJoin('plan', 'plan.id', 'placement.planId')
    .innerJoin('batch', 'batch.id', 'plan.batchId')
    .innerJoin('category', 'category.id', 'plan.categoryId')
    .innerJoin('organisation as senior', 'senior.id', 'plan.schoolId');
}

/** Who is 正式录取: all that a candidate, a junior school or the public may learn. */
export function finalAdmissions(ctx: Context) {
  return placedCandidates(ctx).where('placement.state', '=', 'final');
}

/** Null until the result is final: nothing provisional may reach a candidate. */
export async function admissionOf(ctx: Context, candidateId: number): Promise<Admission | null> {
  const found = await finalAdmissions(ctx)
    .select(['senior.name as school', 'plan.programme', 'batch.name as batch', 'category.name as category'])
    .where('placement.candidateId', '=', candidateId)
    .executeTakeFirst();
  return found ?? null;
}
