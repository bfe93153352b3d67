import type { Module } from '../../platform/module.ts';

export const portalModule: Module = { name: 'portal', routes: {} };
