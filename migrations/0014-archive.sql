-- `statistics` is null only inside the transaction that is erasing the year.
create table erased_year (
  year integer primary key references exam_year,
  erased_at timestamptz not null,
  erased_by text not null,
  candidate_count integer not null,
  statistics jsonb
);

-- Insert-only tables yield to an erasure, and to nothing else.
create or replace function refuse_change() returns trigger language plpgsql as $$
begin
  if tg_op <> 'TRUNCATE' and exists (select from erased_year where statistics is null) then
    return case tg_op when 'DELETE' then old else new end;
  end if;
  raise exception 'rows of % cannot be changed or removed', tg_table_name;
end $$;

create trigger erased_year_is_final before update or delete or truncate on erased_year
  for each statement execute function refuse_change();

create function refuse_erased_year() returns trigger language plpgsql as $$
begin
  if exists (select from added join erased_year using (year)) then
    raise exception 'the year is erased' using errcode = 'check_violation', constraint = 'candidate_in_erased_year';
  end if;
  return null;
end $$;
create trigger candidate_in_erased_year after insert on candidate referencing new table as added
  for each statement execute function refuse_erased_year();

-- Staff opened one candidate's record. Apart from the audit, which a page of photos would flood, and like it without
-- foreign keys.
create table candidate_look (
  id bigint primary key generated always as identity,
  candidate_id integer not null,
  at timestamptz not null,
  actor text not null,
  actor_organisation_id integer,
  address text,
  summary text not null
);
create index on candidate_look (candidate_id);
create trigger candidate_look_is_insert_only before update or delete or truncate on candidate_look
  for each statement execute function refuse_change();

-- Deleting a candidate looks here for what refers to them.
create index on letter (candidate_id);
