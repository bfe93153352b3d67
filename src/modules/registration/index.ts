import { candidateInScope } from '../../platform/access/scope.ts';
import { equalIfGiven } from '../../platform/database/queries.ts';
import type { Module } from '../../platform/module.ts';
import { codeJobs } from './codes.ts';
import { formPrint } from './form-print.ts';
import { candidateImporter } from './importer.ts';
import { photoImportJob } from './photo-import.ts';
import { rosterPrint } from './rosters.ts';
import { registrationRoutes } from './routes.ts';
import { registrationSteps } from './steps.ts';

export { setTag, writeTicketNumbers } from './bulk-changes.ts';
export {
  candidateArea,
  candidatesOf,
  countCandidates,
  hasOnlyGradeEight,
  sitsGradeEightPapers,
} from './candidates.ts';
export { correctionFaults, registeredValues } from './corrections.ts';
export { candidateKeyColumns, candidateMatcher, type MatchedCandidate } from './matching.ts';
export { fitPhoto, loadPhotos, storePhotos, withPhotos } from './photos.ts';
export { review as reviewCandidates } from './review.ts';
export { correctCandidate } from './save.ts';
export { type PeGroup, registrationRules, registrationSchedule } from './settings.ts';
export { candidateImporter, registrationRoutes };

export const registrationModule: Module = {
  name: 'registration',
  routes: registrationRoutes,
  records: {
    candidateId: (ctx, id, year) =>
      ctx.db
        .selectFrom('candidate')
        .select('id')
        .where('id', '=', id)
        .where(equalIfGiven('year', year))
        .where(candidateInScope(ctx))
        .executeTakeFirst(),
  },
  importers: [candidateImporter],
  jobs: [photoImportJob, formPrint.job, rosterPrint.job, ...codeJobs],
  constraints: {
    candidate_number_taken: '本年度已有考生使用这个报名号，请刷新后核对',
    candidate_ticket_taken: '本年度已有考生使用这个准考证号',
    candidate_id_number_taken: '这个身份证号刚刚在别处报了名，请再试一次以查看详情',
    candidate_student_number_taken: '这个学籍号刚刚在别处报了名，请再试一次以查看详情',
    candidate_earlier_id_key: '这条八年级记录刚刚对接给了别的考生，请刷新后核对',
  },
  steps: registrationSteps,
};
