import pg from 'pg';
import { z } from 'zod';
import { openClient } from '../database/primary.ts';
import { conflict, Problem } from '../errors.ts';

/** The first frame of a backup. The tables' rows follow in this order. */
export const manifestSchema = z.object({
  takenAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()), holdsBytes: z.boolean() })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});
export type Manifest = z.output<typeof manifestSchema>;
export type Table = Manifest['tables'][number];

export const MIGRATION_TABLE = 'kysely_migration';

export const quoted = (name: string): string => pg.escapeIdentifier(name);
export const nameList = (tables: { name: string }[]): string => tables.map(({ name }) => quoted(name)).join(', ');
export const copyTarget = ({ name, columns }: Table): string => `${quoted(name)} (${columns.map(quoted).join(', ')})`;

/** Every table but the migrator's own, with the columns that hold data of their own. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    select relname as name, array_agg(attname::text order by attnum) as columns,
      bool_or(atttypid = 'bytea'::regtype) as "holdsBytes"
    from pg_class join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped and attgenerated = ''
    where relnamespace = current_schema()::regnamespace and relkind = 'r' and relname not like '${MIGRATION_TABLE}%'
    group by relname order by relname`);
  return rows;
}

export async function isMigrated(client: pg.Client): Promise<boolean> {
  return (await client.query('select to_regclass($1) as found', [MIGRATION_TABLE])).rows[0].found !== null;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: '文件或目录不存在',
  ENOTDIR: '路径中有一段不是目录',
  EISDIR: '这是目录，不是文件',
  EACCES: '没有读写权限',
  EROFS: '磁盘是只读的',
  ENOSPC: '磁盘已满',
};

/** Words a fault of the disk or the database for the operator. */
export function failure(what: string, error: unknown): Problem {
  if (error instanceof Problem) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return conflict('backup-failed', `${what}：${FILE_FAULTS[code] ?? (message || code)}`);
}

/** A connection of its own, free of the server's time limits. Closing it rolls back whatever was not committed. */
export async function withClient<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await openClient(url);
  try {
    await client.query('set statement_timeout = 0; set idle_in_transaction_session_timeout = 0');
    return await work(client);
  } finally {
    // A COPY that was cut short leaves the socket paused, and a polite goodbye would wait for ever.
    const ended = client.end();
    client.connection.stream.destroy();
    await ended;
  }
}
