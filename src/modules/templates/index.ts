import type { Module } from '../../platform/module.ts';
import { templateRoutes } from './routes.ts';

export { applyPreset } from './presets.ts';
export { carryRestTo, yearRules } from './template.ts';
export { templateRoutes };

export const templatesModule: Module = { name: 'templates', routes: templateRoutes };
