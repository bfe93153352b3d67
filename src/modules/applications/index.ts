import type { Module } from '../../platform/module.ts';

export const applicationsModule: Module = { name: 'applications', routes: {} };
