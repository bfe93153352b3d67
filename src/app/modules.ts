import { accountsModule } from '../modules/accounts/index.ts';
import { admissionModule } from '../modules/admission/index.ts';
import { analysisModule } from '../modules/analysis/index.ts';
import { applicationsModule } from '../modules/applications/index.ts';
import { archiveModule } from '../modules/archive/index.ts';
import { auditModule } from '../modules/audit/index.ts';
import { circularsModule } from '../modules/circulars/index.ts';
import { enrolmentModule } from '../modules/enrolment/index.ts';
import { examsModule } from '../modules/exams/index.ts';
import { helpModule } from '../modules/help/index.ts';
import { inboxModule } from '../modules/inbox/index.ts';
import { operationsModule } from '../modules/operations/index.ts';
import { organisationsModule } from '../modules/organisations/index.ts';
import { peModule } from '../modules/pe/index.ts';
import { plansModule } from '../modules/plans/index.ts';
import { portalModule } from '../modules/portal/index.ts';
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
  examsModule,
  peModule,
  circularsModule,
  plansModule,
  templatesModule,
  preferencesModule,
  admissionModule,
  applicationsModule,
  analysisModule,
  portalModule,
  enrolmentModule,
  archiveModule,
  helpModule,
  operationsModule,
];
