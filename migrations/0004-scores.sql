alter table subject
  drop constraint subject_check,
  -- A subject with parts is worked out from other subjects of its year, by name, and takes no marks of its own.
  add parts jsonb not null default '[]',
  add places integer not null default 1 check (places between 0 and 3),
  add is_total boolean not null default false,
  add adds_bonus boolean not null default false,
  -- A grade subject's own scale. Empty means the year's.
  add labels text[] not null default '{}',
  -- Cumulative shares. Empty means not banded.
  add shares jsonb not null default '[]',
  add boundary text not null default 'up' check (boundary in ('up', 'down', 'nearest')),
  add by_area boolean not null default false,
  add shown text not null default 'grade' check (shown in ('marks', 'grade', 'none')),
  add entered_by text not null default 'city' check (entered_by in ('city', 'county', 'junior')),
  add sat_in integer not null default 9 check (sat_in in (8, 9)),
  add is_optional boolean not null default false,
  add exempt_marks numeric(9, 3),
  add check ((kind = 'marks' and parts = '[]') = (full_marks is not null));

alter table mark
  add room text not null default '',
  -- The candidate was recorded absent and yet has this mark.
  add recorded_absent boolean not null default false,
  add check (score >= 0);

-- The subjects in which a candidate's marks are audited. Kept by candidate, so that it follows a change of school.
create table mark_audit (
  candidate_id integer primary key references candidate,
  by_county integer[] not null,
  by_city integer[] not null,
  check (by_city <@ by_county)
);

-- No item means the priority flag.
create table bonus (
  candidate_id integer not null references candidate,
  item_id integer references bonus_item,
  state text not null check (state in ('claimed', 'granted', 'refused')),
  constraint bonus_repeated unique nulls not distinct (candidate_id, item_id)
);

create table moved_cut (
  subject_id integer not null references subject on delete cascade,
  cohort text not null,
  grade text not null,
  cut numeric(9, 3) not null,
  reason text not null,
  primary key (subject_id, cohort, grade)
);

create table synthesis (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  setup_digest text not null,
  input_changed boolean not null default false,
  reads_areas boolean not null,
  reads_tags boolean not null,
  -- The names of result.cells, and those of them that candidates and schools may see.
  names text[] not null,
  visible text[] not null,
  bands jsonb not null,
  candidate_count integer not null,
  created_by text not null,
  created_at timestamptz not null
);
create index on synthesis (year);

-- Written once for every candidate of every synthesis, so it carries no foreign keys.
create table result (
  synthesis_id integer not null,
  candidate_id integer not null,
  cells text[] not null,
  priority boolean not null,
  pattern text not null,
  -- These three are null for grade 8.
  pattern_rank integer,
  rank integer,
  rank_key text,
  primary key (synthesis_id, candidate_id)
);

-- In force from its moment on, until a later one is.
create table score_release (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  synthesis_id integer not null unique references synthesis,
  at timestamptz not null,
  reason text not null,
  created_by text not null
);

create table release_change (
  release_id integer not null references score_release on delete cascade,
  candidate_id integer not null references candidate,
  before jsonb not null,
  after jsonb not null,
  primary key (release_id, candidate_id)
);

create function score_setup_digest(of_year integer) returns text language sql stable as $$
  select md5(concat(
    (select string_agg(subject::text, '' order by id) from subject where year = of_year),
    (select string_agg(moved_cut::text, '' order by subject_id, cohort, grade)
      from moved_cut join subject on subject.id = subject_id where year = of_year),
    (select string_agg(bonus_item::text, '' order by id) from bonus_item where year = of_year),
    (select string_agg(key || value::text, '' order by key) from setting
      where year = of_year and key in ('scores.order', 'scores.grades', 'scores.bonus'))))
$$;

-- Audit, synthesis and release hold this lock exclusively, so no change slips past them unseen.
create function score_input_changed(of_year integer, what text default '') returns void language plpgsql as $$
begin
  perform pg_advisory_xact_lock_shared(hashtextextended('scores ' || of_year, 0));
  update synthesis set input_changed = true
    where year = of_year and not input_changed
      and case what when 'areas' then reads_areas when 'tags' then reads_tags else true end;
end $$;

create function guard_marks() returns trigger language plpgsql as $$
begin
  perform score_input_changed(touched.year) from (
    select distinct year + later as year from subject, generate_series(0, 9 - sat_in) as later
    where id in (select distinct subject_id from changed) order by 1) as touched;
  if exists (select from changed join mark_audit using (candidate_id) where subject_id = any(by_county)) then
    raise exception 'an audited mark cannot change' using errcode = 'check_violation', constraint = 'mark_audited';
  end if;
  return null;
end $$;
create trigger mark_audited after update on mark referencing old table as changed
  for each statement execute function guard_marks();
create trigger mark_added after insert on mark referencing new table as changed
  for each statement execute function guard_marks();
create trigger mark_removed after delete on mark referencing old table as changed
  for each statement execute function guard_marks();
create trigger mark_not_truncated before truncate on mark for each statement execute function refuse_change();

create function note_new_candidates() returns trigger language plpgsql as $$
begin
  perform score_input_changed(touched.year) from (select distinct year from added) as touched;
  return null;
end $$;
create trigger candidate_added_to_scores after insert on candidate referencing new table as added
  for each statement execute function note_new_candidates();

create function note_candidate_change() returns trigger language plpgsql as $$
begin
  perform score_input_changed(new.year, tg_argv[0]);
  return null;
end $$;
create trigger candidate_changed_for_scores after update on candidate for each row
  when ((old.grade, old.earlier_id, old.sits_make_up, old.cancelled_at is null)
    is distinct from (new.grade, new.earlier_id, new.sits_make_up, new.cancelled_at is null))
  execute function note_candidate_change('');
create trigger candidate_moved_for_scores after update on candidate for each row
  when (old.area <> new.area or old.school_id <> new.school_id) execute function note_candidate_change('areas');
create trigger candidate_tagged_for_scores after update on candidate for each row
  when (old.tags <> new.tags) execute function note_candidate_change('tags');

create function note_area_change() returns trigger language plpgsql as $$
begin
  perform score_input_changed(year, 'areas') from exam_year
    where year >= (select year from exam_year where is_current) order by year;
  return null;
end $$;
create trigger school_moved_for_scores after update on organisation for each row
  when (old.area <> new.area) execute function note_area_change();
