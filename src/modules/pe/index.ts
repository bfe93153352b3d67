import type { Module } from '../../platform/module.ts';

export const peModule: Module = { name: 'pe', routes: {} };
