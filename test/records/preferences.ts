export const records = {
  admissionConditionId: 'select id, year from admission_condition',
  talentMarkId: 'select id, year, school_id from talent_mark',
};
