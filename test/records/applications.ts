export const records = {
  // The demo's circular goes to every unit.
  circularId: 'select id, year from circular',
  applicationFileId:
    'select * from (select application_file.id, year, candidate_id from application_file join application on application.id = application_id) as file',
};
