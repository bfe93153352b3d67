import type { Module } from '../../platform/module.ts';
import { erasureJob } from './erasure.ts';
import { archiveRoutes } from './routes.ts';

export { archiveRoutes };

export const archiveModule: Module = {
  name: 'archive',
  routes: archiveRoutes,
  jobs: [erasureJob],
  constraints: { candidate_in_erased_year: '这个年度的个人信息已经清除，不能再加入考生' },
};
