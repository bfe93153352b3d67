create table organisation (
  id integer primary key generated always as identity,
  kind text not null check (kind in ('city', 'county', 'junior', 'senior', 'site')),
  code text not null,
  name text not null,
  short_name text not null default '',
  parent_id integer references organisation,
  -- The recruiting area of a junior school's pupils, unless a pupil has their own.
  area text not null default '',
  check ((kind = 'city') = (parent_id is null)),
  constraint organisation_code_taken unique (kind, code),
  -- Placement folders and clerks' files know a school by its name.
  constraint organisation_name_taken unique (kind, name)
);
create unique index organisation_one_city on organisation (kind) where kind = 'city';
create index on organisation (parent_id);

create table exam_year (
  year integer primary key check (year between 2000 and 2100),
  is_current boolean not null default false,
  created_at timestamptz not null
);
create unique index exam_year_one_current on exam_year (is_current) where is_current;

-- A setting with no year belongs to the whole system.
create table setting (
  year integer references exam_year,
  key text not null,
  value jsonb not null,
  unique nulls not distinct (year, key)
);

create table candidate (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  registration_number text not null,
  name text not null,
  id_number text,
  sex text check (sex in ('M', 'F')),
  birth_date date,
  school_id integer not null references organisation,
  grade integer not null default 9 check (grade in (8, 9)),
  class_name text not null default '',
  student_number text,
  ticket_number text,
  area text not null default '',
  tags text[] not null default '{}',
  -- The same pupil's grade 8 record of the year before, whose 地生 results count this year.
  earlier_id integer unique references candidate,
  -- A grade 9 pupil who sits the grade 8 papers this year (地生补报名).
  sits_make_up boolean not null default false,
  -- Names of bonus items. A claim gives no marks until the scores module grants it.
  claimed_bonuses text[] not null default '{}',
  -- Names the candidate in placement folders and lotteries, which hold no personal number.
  placement_key text not null default ('k' || substr(md5(gen_random_uuid()::text), 1, 15)),
  cancelled_at timestamptz,
  constraint candidate_number_taken unique (year, registration_number),
  constraint candidate_ticket_taken unique (year, ticket_number)
);
create unique index candidate_id_number_taken on candidate (year, id_number) where cancelled_at is null;
create index on candidate (school_id, year);

create table account (
  id integer primary key generated always as identity,
  username text not null check (username = lower(username)),
  display_name text not null,
  role text not null check (role in ('city', 'county', 'junior', 'senior', 'site', 'candidate')),
  organisation_id integer references organisation,
  candidate_id integer unique references candidate,
  password_hash text not null,
  must_change_password boolean not null,
  password_set_at timestamptz not null,
  failed_attempts integer not null default 0,
  last_failed_at timestamptz,
  disabled_at timestamptz,
  check ((role = 'candidate') = (candidate_id is not null)),
  check ((role = 'candidate') = (organisation_id is null)),
  constraint account_username_taken unique (username)
);
create index on account (organisation_id);

create table session (
  token_hash text primary key,
  account_id integer not null references account,
  created_at timestamptz not null,
  last_seen_at timestamptz not null
);
create index on session (account_id);

create table setup_code (
  code_hash text primary key
);

-- No foreign keys: an entry outlives whatever it speaks of, and writing one takes no lock elsewhere.
create table audit (
  id bigint primary key generated always as identity,
  at timestamptz not null,
  year integer,
  account_id integer,
  actor text not null,
  actor_organisation_id integer,
  address text,
  action text not null,
  summary text not null,
  candidate_id integer,
  old_value jsonb,
  new_value jsonb,
  city_only boolean not null default false
);
create index on audit (at);
create index on audit (actor_organisation_id, id);
create index on audit (candidate_id, id) where candidate_id is not null;

create function refuse_change() returns trigger language plpgsql as $$
begin
  raise exception 'rows of % cannot be changed or removed', tg_table_name;
end $$;
create trigger audit_is_insert_only before update or delete or truncate on audit
  for each statement execute function refuse_change();

create table file (
  id integer primary key generated always as identity,
  year integer references exam_year,
  name text not null,
  media_type text not null,
  size integer not null,
  digest text not null,
  created_at timestamptz not null
);

create table file_chunk (
  file_id integer not null references file on delete cascade,
  position integer not null,
  bytes bytea not null,
  primary key (file_id, position)
);
alter table file_chunk alter bytes set storage external;

create table job (
  id integer primary key generated always as identity,
  name text not null,
  year integer references exam_year,
  account_id integer references account,
  input jsonb not null,
  state text not null default 'waiting' check (state in ('waiting', 'done', 'failed')),
  run_at timestamptz not null,
  result jsonb,
  failure jsonb,
  finished_at timestamptz
);
create index on job (run_at) where state = 'waiting';

-- Apart from job, whose row stays locked by the transaction that does the work.
create table job_progress (
  job_id integer primary key,
  attempts integer not null default 0,
  percent integer not null default 0,
  note text not null default ''
);

create table upload (
  id integer primary key generated always as identity,
  importer text not null,
  year integer references exam_year,
  account_id integer not null references account,
  file_id integer references file on delete set null,
  options jsonb not null,
  mapping jsonb not null default '{}',
  -- What the user last previewed without errors; a confirmation must arrive at the same.
  previewed_digest text,
  applied_at timestamptz
);

create table notice (
  id integer primary key generated always as identity,
  candidate_id integer references candidate,
  account_id integer references account,
  kind text not null,
  title text not null,
  body text not null,
  created_at timestamptz not null,
  read_at timestamptz,
  check (num_nonnulls(candidate_id, account_id) = 1)
);
create index on notice (candidate_id);
create index on notice (account_id) where account_id is not null;
