import { accountsModule } from '../modules/accounts/index.ts';
import { admissionModule } from '../modules/admission/index.ts';
import { auditModule } from '../modules/audit/index.ts';
import { inboxModule } from '../modules/inbox/index.ts';
import { organisationsModule } from '../modules/organisations/index.ts';
import { plansModule } from '../modules/plans/index.ts';
import { preferencesModule } from '../modules/preferences/index.ts';
import { registrationModule } from '../modules/registration/index.ts';
import { scoresModule } from '../modules/scores/index.ts';
import { templatesModule } from '../modules/templates/index.ts';
import { yearsModule } from '../modules/years/index.ts';
import type { Module } from '../platform/module.ts';
import { platformModule } from '../platform/platform-module.ts';

/** Each module stands after those it uses, which is also the order in which a year is copied. */
export const MODULES: readonly Module[] = [
  platformModule,
  organisationsModule,
  yearsModule,
  accountsModule,
  auditModule,
  inboxModule,
  registrationModule,
  scoresModule,
  plansModule,
  templatesModule,
  preferencesModule,
  admissionModule,
];
