-- A part left null matches every plan. Schools are held by id, so a condition outlives a change of name.
create table admission_condition (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  school_id integer references organisation,
  programme text not null default '',
  batch_id integer references batch,
  category_id integer references category,
  requirement jsonb not null,
  check (programme = '' or school_id is not null)
);

create table talent_mark (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  batch_id integer not null references batch,
  category_id integer not null references category,
  school_id integer not null references organisation,
  programme text not null,
  candidate_id integer not null references candidate,
  mark numeric(9, 3) not null,
  approved_at timestamptz,
  unique (candidate_id, batch_id, category_id, school_id, programme)
);

-- How and when a batch is filled in. A batch without a row takes imported lists only.
create table filling (
  batch_id integer primary key references batch on delete cascade,
  max_choices integer not null check (max_choices between 1 and 30),
  -- For each choice, the schools that may stand there. An empty list allows all.
  slots jsonb not null,
  by_category boolean not null,
  periods jsonb not null,
  enabled boolean not null,
  shows_forecast boolean not null,
  shows_cut_off boolean not null,
  locked boolean not null default false,
  extended_until timestamptz,
  screen_token text unique
);

create table filling_extension (
  batch_id integer not null references filling on delete cascade,
  candidate_id integer not null references candidate,
  until timestamptz not null,
  primary key (candidate_id, batch_id)
);

alter table preference_list
  add receipt text not null default '',
  -- The sender's own name for the submission, by which a retry is recognised.
  add attempt text,
  set (fillfactor = 80);

-- Every list that was ever saved: the audit of preferences. Like the audit, it has no foreign keys.
create table preference_version (
  candidate_id integer not null,
  batch_id integer not null,
  revision integer not null,
  choices jsonb not null,
  accepts_adjustment boolean not null,
  saved_at timestamptz not null,
  receipt text not null,
  source text not null check (source in ('self', 'import', 'restore')),
  reason text,
  address text,
  device text,
  primary key (candidate_id, batch_id, revision)
);
create trigger preference_version_is_insert_only before update or delete or truncate on preference_version
  for each statement execute function refuse_change();

-- Derived, and rebuilt while anyone is looking.
create table filling_snapshot (
  batch_id integer primary key references filling on delete cascade,
  due_at timestamptz,
  serial integer not null default 0,
  as_of timestamptz,
  -- Taken after filling ended, and so the last.
  settled boolean not null default false,
  screen jsonb,
  ranking text
);

create table standing_look (
  candidate_id integer primary key,
  at timestamptz not null
) with (fillfactor = 50);

create table reset_request (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  candidate_id integer not null references candidate,
  requester_id integer not null references account,
  reason text not null,
  requested_at timestamptz not null,
  state text not null default 'waiting' check (state in ('waiting', 'approved', 'refused', 'used')),
  decided_by text,
  decided_at timestamptz
);
create unique index reset_request_one_waiting on reset_request (candidate_id) where state = 'waiting';
