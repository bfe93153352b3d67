import { readdirSync, readFileSync } from 'node:fs';
import { CamelCasePlugin, Kysely, type Migration, Migrator, PostgresDialect, sql, type Transaction } from 'kysely';
import pg from 'pg';
import { conflict } from '../errors.ts';
import { packagePath } from '../package-root.ts';
import type { DB } from './tables.generated.ts';

export type Database = Kysely<DB>;
export type Tx = Transaction<DB>;

// Counts come back as numbers. Dates stay text, since a birth date has no time zone; decimals stay text, and exact.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);
types.setTypeParser(pg.types.builtins.DATE, (text) => text);

export function connect(url: string, connections = 10): Database {
  const pool = new pg.Pool({
    connectionString: url,
    max: connections,
    types,
    connectionTimeoutMillis: 10_000,
    // Compiling a query takes longer than any query here gains from it.
    options: '-c jit=off',
  });
  // A dropped connection fails the query that was using it, and the pool opens another. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return new Kysely<DB>({
    dialect: new PostgresDialect({ pool }),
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
    { up: async (db) => void (await sql.raw(text).execute(db)) },
  ]);
  const { error } = await new Migrator({
    db: database.withoutPlugins(),
    provider: { getMigrations: async () => Object.fromEntries(migrations) },
    allowUnorderedMigrations: true,
  }).migrateToLatest();
  if (/previously executed migration .* is missing/.test(String(error))) {
    throw conflict('newer-database', '这个数据库来自更新的版本，请先升级程序');
  }
  if (error) throw error;
}
