import type { Module } from '../../platform/module.ts';
import { operationsRoutes } from './status.ts';

export { type BackupSchedule, backUpIfDue, hasCity, noteBackup } from './backups.ts';
export { readGauges } from './gauges.ts';
export { keepHouseIfDue } from './housekeeping.ts';
export { operationsRoutes };

export const operationsModule: Module = { name: 'operations', routes: operationsRoutes };
