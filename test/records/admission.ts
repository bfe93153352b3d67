export const records = {
  otherRunId: 'select * from run',
  placedId: 'select candidate_id as id, year, school_id from placement join plan on plan.id = plan_id',
};
