import type { Module } from '../../platform/module.ts';
import { batchesOf } from '../plans/index.ts';
import { candidatesOf } from '../registration/index.ts';
import { preferenceImporter } from './importer.ts';
import { preferenceRoutes } from './routes.ts';

export { type Choice, type PreferenceList, preferenceLists } from './lists.ts';
export { preferenceImporter, preferenceRoutes };

export const preferencesModule: Module = {
  name: 'preferences',
  routes: preferenceRoutes,
  importers: [preferenceImporter],
  async steps(ctx, year) {
    if (ctx.caller.role !== 'city') return [];
    const step = { order: 60, title: '志愿', page: 'preferences' };
    if ((await batchesOf(ctx, year)).length === 0) return [{ ...step, state: 'waiting', detail: '先要有招生计划' }];
    const { filled } = await candidatesOf(ctx, year)
      .select((eb) => eb.fn.countAll<number>().as('filled'))
      .where((eb) => eb.exists(eb.selectFrom('preferenceList').whereRef('candidateId', '=', 'candidate.id')))
      .executeTakeFirstOrThrow();
    return [{ ...step, state: filled > 0 ? 'done' : 'open', detail: `${filled} 名考生已有志愿` }];
  },
};
