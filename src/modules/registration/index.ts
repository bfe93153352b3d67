import { OFFICE_ROLES } from '../../platform/access/roles.ts';
import { candidateInScope } from '../../platform/access/scope.ts';
import { equalIfGiven } from '../../platform/database/queries.ts';
import type { Module } from '../../platform/module.ts';
import { countCandidates } from './candidates.ts';
import { candidateImporter } from './importer.ts';
import { registrationRoutes } from './routes.ts';

export { candidateArea, candidatesOf, countCandidates } from './candidates.ts';
export { candidateKeyColumns, candidateMatcher, type MatchedCandidate } from './matching.ts';
export { candidateImporter, registrationRoutes };

export const registrationModule: Module = {
  name: 'registration',
  routes: registrationRoutes,
  records: {
    candidateId: (ctx, id, year) =>
      ctx.db
        .selectFrom('candidate')
        .select('id')
        .where('id', '=', id)
        .where(equalIfGiven('year', year))
        .where(candidateInScope(ctx))
        .executeTakeFirst(),
  },
  importers: [candidateImporter],
  async steps(ctx, year) {
    if (!OFFICE_ROLES.some((role) => role === ctx.caller.role)) return [];
    const count = await countCandidates(ctx, year);
    return [
      {
        order: 20,
        title: '考生报名',
        state: count > 0 ? 'done' : 'open',
        detail: count > 0 ? `${count} 名考生` : '还没有考生',
        page: 'candidates',
      },
    ];
  },
};
