import { ofYear } from '../../platform/access/records.ts';
import type { Module } from '../../platform/module.ts';
import { planImporter } from './importer.ts';
import { copyBatches, plansOf } from './plans.ts';
import { planRoutes } from './routes.ts';

export { conditionsOf } from './conditions.ts';
export {
  type Batch,
  batchesOf,
  type Category,
  type CategoryKind,
  categoriesOf,
  destinationName,
  type PlanRow,
  plansOf,
} from './plans.ts';
export { planImporter, planRoutes };

export const plansModule: Module = {
  name: 'plans',
  routes: planRoutes,
  records: { planId: ofYear('plan'), batchId: ofYear('batch') },
  importers: [planImporter],
  constraints: { placement_plan_id_fkey: '已有考生按这项计划投档，不能删除' },
  copyYear: copyBatches,
  async steps(ctx, year) {
    if (ctx.caller.role !== 'city') return [];
    const plans = await plansOf(ctx, year).execute();
    const seats = plans.reduce((sum, plan) => sum + plan.seats, 0);
    const detail =
      plans.length > 0
        ? `${new Set(plans.map((plan) => plan.schoolId)).size} 所学校，${seats} 个名额`
        : '还没有招生计划';
    return [{ order: 50, title: '招生计划', state: plans.length > 0 ? 'done' : 'open', detail, page: 'plans' }];
  },
};
