create table subject (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  name text not null,
  position integer not null,
  kind text not null check (kind in ('marks', 'grade', 'pass')),
  full_marks numeric(9, 3),
  check ((kind = 'marks') = (full_marks is not null)),
  constraint subject_name_taken unique (year, name)
);

-- No row means not yet entered.
create table mark (
  candidate_id integer not null references candidate,
  subject_id integer not null references subject,
  state text not null check (state in ('present', 'absent', 'exempt', 'cancelled')),
  score numeric,
  grade text,
  check ((state = 'present') = (score is not null or grade is not null)),
  primary key (candidate_id, subject_id)
);
create index on mark (subject_id);

create table bonus_item (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  name text not null,
  points numeric(9, 3) not null check (points >= 0),
  constraint bonus_item_name_taken unique (year, name)
);

create table batch (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  name text not null,
  position integer not null,
  constraint batch_name_taken unique (year, name)
);

create table category (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  name text not null,
  kind text not null check (kind in ('open', 'quota', 'support', 'talent')),
  constraint category_name_taken unique (year, name)
);

create table plan (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  batch_id integer not null references batch,
  category_id integer not null references category,
  school_id integer not null references organisation,
  programme text not null default '',
  from_school_id integer references organisation,
  area text not null default '',
  seats integer not null check (seats >= 0),
  constraint plan_repeated unique nulls not distinct (batch_id, category_id, school_id, programme, from_school_id, area)
);
create index on plan (year);

create table preference_list (
  candidate_id integer not null references candidate,
  batch_id integer not null references batch,
  revision integer not null,
  choices jsonb not null,
  accepts_adjustment boolean not null default false,
  saved_at timestamptz not null,
  primary key (candidate_id, batch_id)
);
create index on preference_list (batch_id);

create table run (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  title text not null,
  source text not null check (source in ('records', 'upload')),
  folder_file_id integer not null references file,
  input_digest text not null,
  result_digest text not null,
  violations jsonb not null,
  verified boolean not null,
  candidate_count integer not null,
  placed_count integer not null,
  created_by text not null,
  created_at timestamptz not null,
  final_at timestamptz,
  check (final_at is null or (verified and source = 'records'))
);
create index on run (year);

create table run_plan (
  run_id integer not null references run on delete cascade,
  position integer not null,
  plan_id integer,
  school text not null,
  batch text not null,
  category text not null,
  from_school text not null,
  area text not null,
  seats integer not null,
  carried_in integer not null,
  lapsed integer not null,
  placed integer not null,
  cut_off text not null,
  tied_at_cut_off integer not null,
  primary key (run_id, position)
);

-- Written once for every candidate of every run, so it carries no foreign keys.
create table run_result (
  run_id integer not null,
  position integer not null,
  candidate_key text not null,
  candidate_id integer,
  plan_position integer,
  choice integer,
  primary key (run_id, position)
);

create table placement (
  candidate_id integer primary key references candidate,
  plan_id integer not null references plan,
  state text not null check (state in ('final')),
  choice integer,
  run_id integer references run,
  decided_at timestamptz not null
);
create index on placement (plan_id);
