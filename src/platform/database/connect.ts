import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import {
  CamelCasePlugin,
  Kysely,
  type Migration,
  Migrator,
  PostgresDialect,
  type PostgresPool,
  sql,
  type Transaction,
} from 'kysely';
import pg from 'pg';
import { conflict } from '../errors.ts';
import { log } from '../log.ts';
import { packagePath } from '../package-root.ts';
import { CONNECTION, followPrimary, nodeUrls } from './primary.ts';
import type { DB } from './tables.generated.ts';

export type Database = Kysely<DB>;
export type Tx = Transaction<DB>;

// Counts come back as numbers. Dates stay text, since a birth date has no time zone; decimals stay text, and exact.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);
types.setTypeParser(pg.types.builtins.DATE, (text) => text);

/** Requests queue behind a migration that waits for a table, so it gives way to a long job or a backup, and tries again. */
const MIGRATION = { lockTimeout: '1s', pause: 3000, tries: 150 };

async function openPool(url: string, connections: number): Promise<PostgresPool> {
  const primary = followPrimary(url);
  const pool = new pg.Pool({
    ...CONNECTION,
    Client: primary.Client as never,
    connectionString: url,
    max: connections,
    types,
    // Compiling a query takes longer than any query here gains from it. The status page reads the number of nodes.
    options: `-c jit=off -c zhongkao.nodes=${nodeUrls(url).length}`,
  });
  // A dropped connection fails the query that was using it, and the pool opens another. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  await primary.asked;
  return { connect: () => pool.connect(), end: () => pool.end().finally(primary.stop) };
}

async function migratePatiently(migrator: Migrator): Promise<unknown> {
  for (let tries = 1; ; tries++) {
    const { error } = await migrator.migrateToLatest();
    const gaveWay = ['55P03', '40P01'].includes((error as pg.DatabaseError | undefined)?.code ?? '');
    if (!gaveWay || tries === MIGRATION.tries) return error;
    log.warn({ tries }, 'migration waits for a table in use');
    await setTimeout(MIGRATION.pause);
  }
}

/** Connects at the first query. Of several hosts in `url`, it uses whichever is the primary. */
export function connect(url: string, connections = 10): Database {
  return new Kysely<DB>({
    dialect: new PostgresDialect({ pool: () => openPool(url, connections) }),
    plugins: [new CamelCasePlugin({ maintainNestedObjectKeys: true })],
  });
}

/** The SQL of each migration by its name, in order. */
export function readMigrations(): Map<string, string> {
  const directory = packagePath('migrations');
  const files = readdirSync(directory).sort();
  return new Map(files.map((file) => [file.replace(/\.sql$/, ''), readFileSync(`${directory}/${file}`, 'utf8')]));
}

/** Applies the files under `migrations/` that are new, in one transaction and under an advisory lock. */
export async function migrate(database: Database): Promise<void> {
  const migrations = [...readMigrations()].map(([name, text]): [string, Migration] => [
    name,
    {
      up: async (db) =>
        void (await sql.raw(`set local lock_timeout = '${MIGRATION.lockTimeout}'; ${text}`).execute(db)),
    },
  ]);
  const migrator = new Migrator({
    db: database.withoutPlugins(),
    provider: { getMigrations: async () => Object.fromEntries(migrations) },
    allowUnorderedMigrations: true,
  });
  const error = await migratePatiently(migrator);
  if (/previously executed migration .* is missing/.test(String(error))) {
    throw conflict('newer-database', '这个数据库来自更新的版本，请先升级程序');
  }
  if (error) throw error;
}
