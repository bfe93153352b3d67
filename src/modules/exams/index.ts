import type { Module } from '../../platform/module.ts';

export const examsModule: Module = { name: 'exams', routes: {} };
