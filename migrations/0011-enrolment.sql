-- One for each time that a candidate is made 正式录取. A withdrawal voids it for good, with all that hangs on it.
create table letter (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  school_id integer not null references organisation,
  candidate_id integer not null references candidate,
  serial integer not null,
  number text not null,
  -- The public page's address: 122 bits from the server's strong generator.
  token text not null unique default replace(gen_random_uuid()::text, '-', ''),
  issued_at timestamptz not null,
  voided_at timestamptz,
  unique (year, school_id, serial)
);
create unique index letter_one_valid on letter (candidate_id) where voided_at is null;

insert into letter (year, school_id, candidate_id, serial, number, issued_at)
select year, school_id, candidate_id, serial,
  concat_ws('-', year, code, lpad(serial::text, greatest(4, length(serial::text)), '0')), decided_at
from (
  select plan.year, plan.school_id, candidate_id, code, decided_at,
    row_number() over (partition by plan.year, plan.school_id order by decided_at, registration_number) as serial
  from placement
  join plan on plan.id = plan_id
  join organisation on organisation.id = plan.school_id
  join candidate on candidate.id = candidate_id
  where state = 'final'
) admitted;

-- Such a proposal lapses if the pupil comes after all.
alter table proposal add column no_show boolean not null default false;

create table letter_print (
  id integer primary key generated always as identity,
  letter_id integer not null references letter,
  kind text not null check (kind in ('letter', 'label', 'download')),
  at timestamptz not null,
  actor text not null
);
create index on letter_print (letter_id);

-- What the school knows of a new pupil. No row means nothing yet.
create table enrolment (
  letter_id integer primary key references letter,
  coming boolean,
  -- By the keys of the school's questions.
  answers jsonb not null default '{}',
  replied_at timestamptz,
  boarder boolean not null default false
);

create table check_in_step (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  school_id integer not null references organisation,
  position integer not null,
  name text not null,
  -- Empty means any account of the school.
  account_ids integer[] not null default '{}',
  constraint check_in_step_name_taken unique (year, school_id, name) deferrable initially deferred
);

-- An undone step keeps its row, so that a sheet filled in offline cannot bring it back unseen.
create table check_in (
  letter_id integer not null references letter,
  step_id integer not null references check_in_step on delete cascade,
  done boolean not null,
  -- Counts the changes to all of this pupil's steps. An offline sheet carries the count that it started from.
  revision integer not null,
  at timestamptz not null,
  actor text not null,
  primary key (letter_id, step_id)
);
create index on check_in (step_id);

create table class_member (
  letter_id integer primary key references letter,
  year integer not null references exam_year,
  school_id integer not null references organisation,
  class_number integer not null check (class_number > 0),
  pupil_number text,
  constraint class_member_number_taken unique (year, school_id, pupil_number) deferrable initially deferred
);
