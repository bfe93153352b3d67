import type { Module } from '../../platform/module.ts';

export const circularsModule: Module = { name: 'circulars', routes: {} };
