import type { Module } from '../../platform/module.ts';
import { examRoutes } from './exam-routes.ts';
import { examsFor } from './exams.ts';
import { examMarkImporter, questionImporter } from './importers.ts';
import { reportRoutes, schoolReportPrint } from './report-routes.ts';

export { createExam, examFields } from './exams.ts';
export { examMarkImporter, questionImporter };

export const analysisRoutes = { ...examRoutes, ...reportRoutes };

export const analysisModule: Module = {
  name: 'analysis',
  routes: analysisRoutes,
  records: {
    analysisExamId: async (ctx, id, year) => (await examsFor(ctx, { id, year }))[0],
    ownExamId: async (ctx, id, year) => (await examsFor(ctx, { id, year }))[0]?.isOwn,
  },
  importers: [questionImporter, examMarkImporter],
  jobs: [schoolReportPrint.job],
  constraints: {
    analysis_exam_name_taken: '本年度已有同名的考试',
    analysis_exam_one_official: '本年度的中考已经在列表中',
  },
};
