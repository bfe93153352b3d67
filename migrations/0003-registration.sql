alter table candidate
  add document_type text not null default '居民身份证' check (document_type in ('居民身份证', '其他证件', '无证件')),
  add ethnicity text not null default '',
  add kind text not null default '正读' check (kind in ('正读', '借读', '往届', '外地回籍')),
  add household text not null default '',
  add address text not null default '',
  add guardian_name text not null default '',
  add guardian_phone text not null default '',
  add pe_choices text[] not null default '{}',
  -- The fields that the city added, by their keys.
  add extra jsonb not null default '{}',
  add status text not null default 'draft' check (status in ('draft', 'returned', 'submitted', 'checked', 'approved')),
  add return_reason text not null default '',
  add cancel_reason text not null default '',
  -- Staff made or removed the 地生 link themselves, so automatic matching leaves it alone.
  add link_by_hand boolean not null default false,
  -- Counts changes, so that a form or an import never overwrites what its author has not seen.
  add revision integer not null default 0;

-- A national student number names one person. A school's own numbers may repeat.
create unique index candidate_student_number_taken on candidate (year, student_number)
  where cancelled_at is null and length(student_number) = 19 and left(student_number, 1) in ('G', 'J', 'L');
create index on candidate (student_number) where student_number is not null;
create index on candidate (name, year);
create index on candidate (year, cancelled_at) where cancelled_at is not null;

-- Kept by content, so a picture that serves two records is stored once.
create table picture (
  digest text primary key,
  bytes bytea not null
);
alter table picture alter bytes set storage external;

create table candidate_photo (
  candidate_id integer primary key references candidate,
  digest text not null references picture
);
create index on candidate_photo (digest);
