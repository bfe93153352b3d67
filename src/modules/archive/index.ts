import type { Module } from '../../platform/module.ts';

export const archiveModule: Module = { name: 'archive', routes: {} };
