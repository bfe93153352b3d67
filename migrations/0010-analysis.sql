-- The bands of 等级赋分. Empty for a subject that counts by its raw marks.
alter table subject add conversion jsonb not null default '[]';

create table analysis_exam (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  organisation_id integer not null references organisation,
  name text not null,
  held_on date not null,
  -- The entrance exam itself, whose marks stay in the scores module.
  is_official boolean not null default false,
  subjects jsonb not null default '[]',
  -- The reports that the levels below the owner may see.
  county_reports text[] not null default '{}',
  junior_reports text[] not null default '{}',
  constraint analysis_exam_name_taken unique (year, organisation_id, name)
);
create unique index analysis_exam_one_official on analysis_exam (year) where is_official;

-- A null score is an absence. No row means that the pupil did not take the subject.
create table analysis_mark (
  exam_id integer not null references analysis_exam on delete cascade,
  subject text not null,
  candidate_id integer not null,
  score numeric(9, 3),
    -- Reports read whole subjects, and integers leave the database several times faster than decimals.
  thousandths integer not null generated always as (coalesce(score * 1000, -1)) stored,
  -- One mark for each of the subject's questions, in their order.
  items numeric(9, 3)[],
  primary key (exam_id, subject, candidate_id)
);
