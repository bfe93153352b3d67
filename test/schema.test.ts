import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TABLES_FILE, tableTypes } from '../scripts/table-types.ts';
import { MODULES } from '../src/app/modules.ts';
import { connect, migrate } from '../src/platform/database/connect.ts';
import { startProduct } from './product.ts';

let product;
beforeAll(async () => {
  product = await startProduct();
});
afterAll(() => product.close());

test('the table types are those of the migrated database (npm run tables)', async () => {
  expect(readFileSync(TABLES_FILE, 'utf8')).toBe(await tableTypes(product.services.database));
});

test('moments carry their zone, and no figure is a binary fraction', async () => {
  const types = "('timestamp without time zone', 'real', 'double precision')";
  expect(
    await product.query(
      `select table_name, column_name from information_schema.columns where table_schema = 'public' and data_type in ${types}`,
    ),
  ).toEqual([]);
});

test('every constraint that a module explains exists', async () => {
  const names = (
    await product.query(
      'select conname as name from pg_constraint union select relname from pg_class union select tgname from pg_trigger',
    )
  ).map(({ name }) => name);
  expect(
    MODULES.flatMap((module) => Object.keys(module.constraints ?? {})).filter((name) => !names.includes(name)),
  ).toEqual([]);
});

test.each(["update audit set summary = ''", 'delete from audit', 'truncate audit'])(
  'the database refuses: %s',
  async (statement) => {
    await expect(product.query(statement)).rejects.toThrow('cannot be changed');
  },
);

test('processes that start together migrate once, and none opens a newer database', async () => {
  await product.query('create database together');
  const databases = [1, 2, 3].map(() => connect(product.url.replace(/\w+$/, 'together')));
  await Promise.all(databases.map(migrate));
  await databases[0]
    .insertInto('kyselyMigration')
    .values({ name: '9999-future', timestamp: new Date().toISOString() })
    .execute();
  await expect(migrate(databases[1])).rejects.toThrow('更新的版本');
  await Promise.all(databases.map((database) => database.destroy()));
});
