import type { Module } from '../../platform/module.ts';
import { candidateEnrolmentRoutes } from './candidate-routes.ts';
import { classPrint, classRoutes } from './class-routes.ts';
import { formJob } from './classes.ts';
import { deskRoutes } from './desk-routes.ts';
import { labelPrint, letterPrint, samplePrint } from './letter-prints.ts';
import { letterRoutes } from './letter-routes.ts';
import { pupilListRoutes } from './list-routes.ts';
import { offlineImporter } from './offline-sheet.ts';
import { openLetterSite } from './public-page.ts';
import { letterHolders, newPupils } from './pupils.ts';
import { copySteps } from './set-up.ts';
import { enrolmentSteps } from './steps.ts';

export { setBoarding, writeMarks as writeCheckIns } from './check-in.ts';
export { numberPupils, publishClasses } from './class-changes.ts';
export { USUAL_STEPS } from './names.ts';
export { saveSetUp as saveCheckInSetUp, stepsOf as checkInStepsOf } from './set-up.ts';
export { formJob as formClassesJob, newPupils };

export const enrolmentRoutes = {
  ...letterRoutes,
  ...deskRoutes,
  ...pupilListRoutes,
  ...classRoutes,
  ...candidateEnrolmentRoutes,
};

export const enrolmentModule: Module = {
  name: 'enrolment',
  routes: enrolmentRoutes,
  site: openLetterSite,
  records: {
    letterId: (ctx, id, year) =>
      letterHolders(ctx, { year }).select('letter.id').where('letter.id', '=', id).executeTakeFirst(),
  },
  importers: [offlineImporter],
  jobs: [letterPrint.job, labelPrint.job, samplePrint.job, classPrint.job, formJob],
  steps: enrolmentSteps,
  copyYear: copySteps,
};
