import { ofYear } from '../../platform/access/records.ts';
import type { Module } from '../../platform/module.ts';
import { yearRules } from '../templates/index.ts';
import { candidateAdmissionRoutes } from './candidate-routes.ts';
import { finaliseJob } from './finalise.ts';
import { runResultRoutes } from './run-result-routes.ts';
import { runRoutes } from './run-routes.ts';
import { runJob, trialJob } from './runs.ts';

export { finaliseJob, runJob };

export const admissionRoutes = { ...runRoutes, ...runResultRoutes, ...candidateAdmissionRoutes };

export const admissionModule: Module = {
  name: 'admission',
  routes: admissionRoutes,
  records: { runId: ofYear('run') },
  jobs: [runJob, trialJob, finaliseJob],
  async steps(ctx, year) {
    if (ctx.caller.role !== 'city') return [];
    const step = { order: 70, title: '投档录取', page: 'runs' };
    const runs = await ctx.db
      .selectFrom('run')
      .select(['finalAt', 'placedCount'])
      .where('year', '=', year)
      .where('source', '=', 'records')
      .execute();
    const final = runs.find(({ finalAt }) => finalAt);
    if (final) return [{ ...step, state: 'done', detail: `已正式录取 ${final.placedCount} 名考生` }];
    if (!(await yearRules(ctx, year)))
      return [{ ...step, state: 'waiting', detail: '先要选择投档规则', page: 'template' }];
    return [{ ...step, state: 'open', detail: `已投档 ${runs.length} 次，尚未正式录取` }];
  },
};
