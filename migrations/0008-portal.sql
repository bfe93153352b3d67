create table portal_column (
  id integer primary key generated always as identity,
  section text not null check (section in ('news', 'guides')),
  name text not null,
  position integer not null,
  constraint portal_column_name_taken unique (name)
);

create table article (
  id integer primary key generated always as identity,
  column_id integer not null constraint portal_column_in_use references portal_column,
  pinned boolean not null default false
);

-- Every save is a version. The public reads the newest one whose publish_at has come.
create table article_version (
  id integer primary key generated always as identity,
  article_id integer not null references article on delete cascade,
  title text not null,
  body text not null,
  plain_text text not null,
  attachments jsonb not null,
  saved_at timestamptz not null,
  saved_by text not null,
  publish_at timestamptz
);
create index on article_version (article_id, id);

create table portal_file (
  key text primary key,
  file_id integer not null references file,
  organisation_id integer references organisation on delete set null
);

create table school_page (
  school_id integer primary key references organisation on delete cascade,
  revision integer not null,
  state text not null check (state in ('draft', 'submitted', 'returned', 'approved')),
  draft jsonb not null,
  approved jsonb,
  note text not null default '',
  saved_at timestamptz not null,
  check (state <> 'approved' or approved = draft)
);

-- Holds no names: its rows are read from the final results whenever it is shown.
create table public_list (
  id integer primary key generated always as identity,
  year integer not null references exam_year,
  title text not null,
  kind text not null check (kind in ('admitted', 'bonus')),
  batch_id integer references batch on delete cascade,
  category_id integer references category on delete cascade,
  masks_names boolean not null,
  starts_at timestamptz not null,
  ends_at timestamptz not null,
  check ((kind = 'admitted') = (batch_id is not null)),
  constraint public_list_period check (starts_at < ends_at)
);

create table portal_visit (
  day date not null,
  page text not null,
  device text not null check (device in ('phone', 'tablet', 'desktop', 'robot')),
  visits integer not null,
  primary key (day, page, device)
);
