-- Grade 8 records have no link, so from the columns alone the planner expects half of grade 9 to have none either, and
-- passes over a partial index. An index on an expression has statistics of its own.
drop index candidate_link_unsettled;
create index candidate_link_unsettled on candidate
  ((case when grade = 9 and (earlier_id is null or link_differs) then year end));

create index candidate_without_photo on candidate (year, registration_number) where not has_photo;
-- The few for whom the data check reads other rows.
create index candidate_checked_against_others on candidate (year) where id_number is null or sits_make_up;

analyze candidate;
