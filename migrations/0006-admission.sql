alter table run
  drop column final_at,
  add column batch_ids integer[] not null default '{}',
  -- Stands for the scores, rules and preferences, which must still hold when a batch is made final.
  add column basis text not null default '';

alter table run_plan add column held integer not null default 0;

-- No row means 自由可投.
alter table placement
  drop constraint placement_state_check,
  alter column plan_id drop not null,
  add constraint placement_state_check check (state in ('provisional', 'reviewed', 'withdrawn', 'suspended', 'final')),
  add constraint placement_has_plan check (plan_id is not null or state = 'suspended'),
  add column source text not null default 'rule' check (source in ('rule', 'manual', 'late')),
  -- The candidate's place in the whole city and what it reads as, kept for the reports' lowest marks.
  add column rank integer,
  add column standing text not null default '',
  -- The plan, condition or tag that a manual placement went against, once confirmed.
  add column exception text not null default '';

create table placement_event (
  id integer primary key generated always as identity,
  candidate_id integer not null references candidate,
  at timestamptz not null,
  actor text not null,
  old_state text not null,
  new_state text not null,
  -- The plan's names as they were, so that the history outlives the plan.
  plan_name text not null,
  by_hand boolean not null,
  reason text not null,
  exception text not null
);
create index on placement_event (candidate_id, id);

create table batch_decision (
  batch_id integer primary key references batch on delete cascade,
  run_id integer references run,
  requested_by integer references account,
  approved_by integer references account,
  -- Set from the moment that making it final is asked for.
  publish_at timestamptz,
  awaits_approval boolean not null default false,
  final_at timestamptz,
  constraint batch_needs_second_person check (approved_by <> requested_by)
);

-- What each candidate will be told about each choice, written when a run is adopted.
create table explanation (
  candidate_id integer not null,
  batch_id integer not null references batch on delete cascade,
  choices jsonb not null,
  primary key (batch_id, candidate_id)
);

-- What a senior school asks the city to decide.
create table proposal (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  kind text not null check (kind in ('withdrawal', 'late')),
  candidate_id integer not null references candidate,
  plan_id integer not null references plan on delete cascade,
  reason text not null,
  proposed_by text not null,
  proposed_at timestamptz not null,
  state text not null default 'waiting' check (state in ('waiting', 'agreed', 'refused')),
  answer text not null default ''
);
create unique index proposal_already_waiting on proposal (candidate_id, plan_id, kind) where state = 'waiting';
create index on proposal (year, state);
