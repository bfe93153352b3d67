# Patroni runs this once, on the first primary, with a connection string. No standby is there yet for a commit to wait for.
exec /usr/lib/postgresql/15/bin/psql --no-psqlrc --set ON_ERROR_STOP=1 "$1" <<'SQL'
set synchronous_commit = local;
create role zhongkao login password '${productPassword}';
-- For the standbys on the status page.
grant pg_read_all_stats to zhongkao;
create database zhongkao owner zhongkao;
SQL
