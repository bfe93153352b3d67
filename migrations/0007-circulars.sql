create table circular (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  -- The sender.
  organisation_id integer not null references organisation,
  title text not null,
  body text not null,
  -- Set where each recipient is asked for a file back.
  reply_by timestamptz,
  sent_at timestamptz not null
);
create index on circular (organisation_id, year);

-- An attachment is uploaded first, and has no circular until that is sent.
create table circular_file (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  organisation_id integer not null references organisation,
  circular_id integer references circular,
  file_id integer not null references file
);
create index on circular_file (circular_id);

create table circular_delivery (
  id integer primary key generated always as identity,
  circular_id integer not null references circular,
  organisation_id integer not null references organisation,
  read_at timestamptz,
  reply_file_id integer references file,
  replied_at timestamptz,
  unique (circular_id, organisation_id),
  check ((reply_file_id is null) = (replied_at is null))
);
create index on circular_delivery (organisation_id);
