import type { Module } from '../../platform/module.ts';
import { openHelp } from './site.ts';

export const helpModule: Module = { name: 'help', routes: {}, site: openHelp };
