import type { Module } from '../../platform/module.ts';
import { yearRoutes } from './routes.ts';
import { currentYearSteps } from './steps.ts';

export { createYear, currentYear, makeCurrent } from './years.ts';
export { yearRoutes };

export const yearsModule: Module = {
  name: 'years',
  routes: yearRoutes,
  records: {
    year: ({ db }, year) => db.selectFrom('examYear').select('year').where('year', '=', year).executeTakeFirst(),
  },
  steps: currentYearSteps,
  constraints: { exam_year_pkey: '这个年度已经存在' },
};
