import type { Context } from '../../platform/context.ts';

/** One choice as it is stored. Without a category, the batch's categories are tried in order. */
export interface Choice {
  choice: number;
  schoolId: number;
  programme: string;
  categoryId: number | null;
}

export interface PreferenceList {
  candidateId: number;
  batchId: number;
  choices: Choice[];
  /** 服从调剂. */
  acceptsAdjustment: boolean;
}

/** Every list of the year, for placement. Only the city may see what is in them. */
export async function preferenceLists({ db }: Context, year: number): Promise<PreferenceList[]> {
  return db
    .selectFrom('preferenceList')
    .innerJoin('batch', 'batch.id', 'preferenceList.batchId')
    .select(['candidateId', 'batchId', 'choices', 'acceptsAdjustment'])
    .$castTo<PreferenceList>()
    .where('batch.year', '=', year)
    .orderBy('batch.position')
    .orderBy('candidateId')
    .execute();
}
