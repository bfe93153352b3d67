import type { Module } from '../../platform/module.ts';
import { auditRoutes } from './routes.ts';

export { auditRoutes };

export const auditModule: Module = { name: 'audit', routes: auditRoutes };
