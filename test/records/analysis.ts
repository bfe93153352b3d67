export const records = {
  analysisExamId:
    "select id, year, case when junior_reports = '{}' then organisation_id end as organisation_id from analysis_exam",
  ownExamId: 'select * from analysis_exam',
};
