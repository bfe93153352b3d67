create table application_form (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  title text not null,
  is_open boolean not null default false,
  opens_at timestamptz,
  closes_at timestamptz,
  -- Who may apply: the fields of `audienceFields` in src/modules/inbox/audience.ts.
  audience jsonb not null,
  constraint application_form_title_taken unique (year, title),
  constraint application_form_period check (opens_at < closes_at)
);

create table application_version (
  id integer primary key generated always as identity,
  form_id integer not null references application_form on delete cascade,
  number integer not null,
  -- The fields, the steps and the effect: `Definition` in src/rules/applications/model.ts.
  definition jsonb not null,
  created_by text not null,
  created_at timestamptz not null,
  unique (form_id, number)
);
create trigger application_version_is_fixed before update on application_version
  for each statement execute function refuse_change();

create table application (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  form_id integer not null references application_form,
  version_id integer not null references application_version,
  candidate_id integer not null references candidate on delete cascade,
  -- The member of staff who applies for the pupil.
  agent_id integer references account,
  state text not null default 'draft'
    check (state in ('draft', 'waiting', 'returned', 'noticed', 'approved', 'rejected', 'withdrawn')),
  answers jsonb not null default '{}',
  -- What is asked for, fit for lists and the public notice.
  topic text not null default '',
  -- What came of it, for the applicant.
  outcome text not null default '',
  submitted_at timestamptz,
  notice_ends_at timestamptz,
  finished_at timestamptz,
  check ((state = 'draft') = (submitted_at is null)),
  check ((state in ('approved', 'rejected', 'withdrawn')) = (finished_at is not null)),
  check (state <> 'noticed' or notice_ends_at is not null)
);
create index on application (candidate_id);
create index on application (form_id);
create index on application (notice_ends_at) where state = 'noticed';
create unique index on application (candidate_id, form_id, agent_id) nulls not distinct where state = 'draft';

-- One approval that is awaited now. It is deleted once it is no longer needed.
create table application_task (
  id integer primary key generated always as identity,
  application_id integer not null references application on delete cascade,
  step integer not null,
  name text not null,
  role text not null check (role in ('junior', 'county', 'city')),
  -- Null leaves it to anyone of that role who has the candidate in scope.
  account_id integer references account,
  opened_at timestamptz not null,
  due_at timestamptz,
  is_reminded boolean not null default false,
  unique (application_id, account_id)
);
create index on application_task (role, id);
create index on application_task (due_at) where not is_reminded;

create table application_event (
  id integer primary key generated always as identity,
  application_id integer not null references application on delete cascade,
  at timestamptz not null,
  action text not null,
  step_name text not null,
  actor text not null,
  account_id integer references account,
  comment text not null,
  -- For a decision: since when it had been awaited.
  awaited_since timestamptz
);
create index on application_event (application_id);

create table application_file (
  id integer primary key generated always as identity,
  application_id integer not null references application on delete cascade,
  field_key text not null,
  file_id integer not null unique references file on delete cascade
);
create index on application_file (application_id);

create table announcement (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  title text not null,
  body text not null,
  recipients integer not null,
  sent_by text not null,
  sent_at timestamptz not null
);

-- Written with the notice that it passes on. Names and telephones are looked up only when it is sent.
create table webhook_delivery (
  id integer primary key generated always as identity,
  message_id uuid not null default gen_random_uuid(),
  kind text not null,
  text text not null,
  candidate_ids integer[] not null,
  account_ids integer[] not null,
  created_at timestamptz not null,
  state text not null default 'waiting' check (state in ('waiting', 'sent', 'failed')),
  attempts integer not null default 0,
  next_at timestamptz not null,
  last_fault text not null default ''
);
create index on webhook_delivery (next_at) where state = 'waiting';
