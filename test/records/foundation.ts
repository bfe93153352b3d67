export const records = {
  organisationId: 'select id, id as organisation_id from organisation',
  candidateId: 'select id, year, id as candidate_id from candidate',
  accountId: "select id, organisation_id from account where role <> 'candidate'",
};
