import type { planRoutes } from '../../../src/modules/plans/index.ts';
import { apiOf } from '../kit/api.ts';

export type PlanRoutes = typeof planRoutes;

export const plansApi = apiOf<PlanRoutes>();
