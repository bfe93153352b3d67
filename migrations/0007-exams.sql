-- `grade` names a sitting: 9 for the grade 9 papers, 8 for 地生, which make-up candidates sit too.
create table exam_paper (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  name text not null,
  grade integer not null check (grade in (8, 9)),
  -- Names of the subjects in the scores module that this paper gives marks for.
  subjects text[] not null,
  starts_at timestamptz not null,
  ends_at timestamptz not null,
  constraint exam_paper_name_taken unique (year, name),
  constraint exam_paper_ends_later check (ends_at > starts_at)
);

create table exam_room (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  site_id integer not null references organisation,
  number integer not null check (number between 1 and 999),
  location text not null default '',
  -- [column, row] of each seat, in the order of their numbers.
  layout jsonb not null,
  is_separate boolean not null default false,
  unique (year, site_id, number)
);

create table site_assignment (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  grade integer not null check (grade in (8, 9)),
  school_id integer not null references organisation,
  site_id integer not null references organisation,
  -- Null takes all who are left.
  head_count integer check (head_count > 0),
  unique (year, grade, school_id, site_id)
);
create unique index on site_assignment (year, grade, school_id) where head_count is null;

create table exam_need (
  candidate_id integer primary key references candidate on delete cascade,
  note text not null
);

create table exam_seat (
  candidate_id integer not null references candidate on delete cascade,
  grade integer not null check (grade in (8, 9)),
  room_id integer not null references exam_room,
  number integer not null check (number > 0),
  primary key (candidate_id, grade),
  unique (room_id, grade, number)
);

create table invigilator (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  code text not null,
  name text not null,
  school_id integer references organisation,
  site_id integer not null references organisation,
  unavailable_paper_ids integer[] not null default '{}',
  unique (year, code)
);

create table invigilation (
  paper_id integer not null references exam_paper on delete cascade,
  room_id integer not null references exam_room on delete cascade,
  position integer not null check (position in (1, 2)),
  invigilator_id integer not null references invigilator on delete cascade,
  primary key (paper_id, room_id, position),
  unique (invigilator_id, paper_id)
);

create table exam_incident (
  id integer primary key generated always as identity,
  paper_id integer not null references exam_paper,
  candidate_id integer not null references candidate on delete cascade,
  kind text not null check (kind in ('absent', 'warned', 'cancelled')),
  note text not null default '',
  -- When the city passed it to the scores module.
  sent_at timestamptz,
  constraint exam_incident_recorded unique (paper_id, candidate_id)
);
