alter table account
  drop constraint account_role_check,
  add constraint account_role_check
    check (role in ('city', 'county', 'junior', 'senior', 'site', 'candidate', 'accounts', 'auditor')),
  -- What an account administrator did to it. Nobody can sign in to it until the city has confirmed that.
  add held_for text,
  -- The hashes of the passwords that its owner chose last, newest first.
  add earlier_hashes text[] not null default '{}',
  -- It stands behind an API token, and has no password that anyone knows.
  add is_service boolean not null default false;

-- What must be done before this session opens anything else.
alter table session add owes text check (owes in ('password', 'second-factor'));

create table second_factor (
  account_id integer primary key references account,
  secret text not null,
  -- Null until a first code has shown that the phone has the secret.
  confirmed_at timestamptz,
  -- The 30-second step of the last code taken, so that none works twice.
  last_step bigint not null default 0,
  recovery_hashes text[] not null default '{}'
);

create table sign_on_provider (
  id integer primary key generated always as identity,
  name text not null constraint sign_on_provider_name_taken unique,
  protocol text not null check (protocol in ('oidc', 'cas2', 'cas3')),
  url text not null,
  -- This product's own origin, as browsers and the provider know it.
  site_url text not null,
  client_id text not null,
  client_secret text not null,
  enabled boolean not null
);

create table sign_on_link (
  provider_id integer not null references sign_on_provider on delete cascade,
  account_id integer not null references account,
  subject text not null,
  primary key (account_id, provider_id),
  constraint sign_on_subject_taken unique (provider_id, subject)
);

-- A browser on its way to link an identity, or back from the provider and still owing its second factor.
create table sign_on_step (
  account_id integer primary key references account,
  token_hash text not null unique,
  purpose text not null check (purpose in ('link', 'second-factor')),
  expires_at timestamptz not null
);

create table api_token (
  id integer primary key generated always as identity,
  account_id integer not null unique references account,
  token_hash text not null unique,
  scopes text[] not null,
  created_by text not null,
  expires_at timestamptz not null,
  last_used_at timestamptz
);
