import { ofYear } from '../../platform/access/records.ts';
import type { Module } from '../../platform/module.ts';
import { adoptJob } from './adoption.ts';
import { batchRoutes } from './batch-routes.ts';
import { candidateAdmissionRoutes } from './candidate-routes.ts';
import { compareRoutes } from './compare-routes.ts';
import { deskRoutes } from './desk-routes.ts';
import { timedFinalJob } from './finalising.ts';
import { placementImporter, withdrawalImporter } from './importers.ts';
import { reportPrint, reportRoutes } from './reports.ts';
import { admittedPrint, outcomesPrint, rosterRoutes } from './rosters.ts';
import { runResultRoutes } from './run-result-routes.ts';
import { runRoutes } from './run-routes.ts';
import { runJob, trialJob } from './runs.ts';
import { placedWithCaller, schoolRoutes } from './school-routes.ts';
import { admissionSteps } from './steps.ts';

export { type DeskBatch, deskBatches } from './batches.ts';
export { requestFinal } from './finalising.ts';
export { proposeNoShows, retractNoShows } from './no-shows.ts';
export { finalBatchIds } from './state-changes.ts';
export { adoptJob, runJob };

export const admissionRoutes = {
  ...runRoutes,
  ...runResultRoutes,
  ...compareRoutes,
  ...batchRoutes,
  ...deskRoutes,
  ...schoolRoutes,
  ...reportRoutes,
  ...rosterRoutes,
  ...candidateAdmissionRoutes,
};

export const admissionModule: Module = {
  name: 'admission',
  routes: admissionRoutes,
  records: {
    runId: ofYear('run'),
    otherRunId: ofYear('run'),
    proposalId: ofYear('proposal'),
    placedId: placedWithCaller,
  },
  importers: [placementImporter, withdrawalImporter],
  jobs: [runJob, trialJob, adoptJob, timedFinalJob, reportPrint.job, admittedPrint.job, outcomesPrint.job],
  constraints: { proposal_already_waiting: '这名考生已有一项同样的申请在等待处理' },
  steps: admissionSteps,
};
