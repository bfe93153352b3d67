import type { Module } from '../../platform/module.ts';
import { inboxRoutes } from './routes.ts';

export { inboxRoutes };

export const inboxModule: Module = { name: 'inbox', routes: inboxRoutes };
