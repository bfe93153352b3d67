create table pe_event (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  name text not null,
  -- The fields of `PeEvent` in src/rules/pe/points.ts, with the conversion for each sex.
  definition jsonb not null,
  constraint pe_event_name_taken unique (year, name)
);

create table pe_result (
  candidate_id integer not null references candidate on delete cascade,
  event_id integer not null references pe_event,
  -- As the judge typed it.
  raw text not null,
  -- Seconds, centimetres or a count. Null for an absence or a foul.
  value numeric,
  primary key (candidate_id, event_id)
);

create table pe_exception (
  id integer primary key generated always as identity,
  candidate_id integer not null references candidate on delete cascade,
  -- Null stands for all events.
  event_id integer references pe_event,
  kind text not null check (kind in ('fixed', 'share', 'floor', 'deferred')),
  amount numeric not null check (amount >= 0),
  reason text not null,
  constraint pe_exception_recorded unique nulls not distinct (candidate_id, event_id)
);

create table pe_session (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  venue text not null,
  day date not null,
  half text not null check (half in ('am', 'pm')),
  capacity integer not null check (capacity > 0),
  -- The schools that it is kept for. Empty opens it to every school that no session names.
  school_ids integer[] not null,
  constraint pe_session_taken unique (year, venue, day, half)
);

create table pe_place (
  candidate_id integer primary key references candidate on delete cascade,
  session_id integer not null references pe_session on delete cascade,
  group_number integer not null,
  number integer not null,
  unique (session_id, group_number, number)
);
