import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { MEGABYTE } from '../../rules/sizes.ts';
import { conflict } from '../errors.ts';
import {
  copyTarget,
  failure,
  isMigrated,
  listTables,
  type Manifest,
  MIGRATION_TABLE,
  nameList,
  type Table,
  withClient,
} from './catalogue.ts';
import { FRAME, frameWriter, type WriteFrame } from './frames.ts';

const FRAME_BYTES = MEGABYTE;

async function takeSnapshot(client: pg.Client): Promise<Manifest> {
  if (!(await isMigrated(client))) throw conflict('nothing-to-back-up', '这个数据库里没有本系统的数据，无法备份');
  const known = await listTables(client);
  // Locked before the snapshot is taken, since a table that is truncated later would look empty even to it.
  await client.query(`begin isolation level repeatable read read only; lock ${nameList(known)} in access share mode`);
  const migrations = await client.query(`select name from ${MIGRATION_TABLE} order by timestamp, name`);
  const sequences = await client.query(`select sequencename as name, last_value::text as value from pg_sequences
    where schemaname = current_schema() and last_value is not null`);
  return {
    takenAt: (await client.query('select now()')).rows[0].now.toISOString(),
    migrations: migrations.rows.map(({ name }) => name),
    tables: await listTables(client),
    sequences: sequences.rows,
  };
}

async function writeTable(client: pg.Client, table: Table, write: WriteFrame): Promise<void> {
  let pieces: Buffer[] = [];
  let length = 0;
  const flush = async (): Promise<void> => {
    // Photos and stored files are compressed already.
    await write(FRAME.rows, Buffer.concat(pieces), !table.holdsBytes);
    pieces = [];
    length = 0;
  };
  for await (const piece of client.query(copyTo(`copy ${copyTarget(table)} to stdout (format binary)`))) {
    pieces.push(piece);
    length += piece.length;
    if (length >= FRAME_BYTES) await flush();
  }
  if (length > 0) await flush();
  await write(FRAME.tableEnd);
}

async function writeDatabase(client: pg.Client, file: FileHandle, passphrase?: string): Promise<void> {
  const write = await frameWriter(file, passphrase);
  const manifest = await takeSnapshot(client);
  await write(FRAME.manifest, Buffer.from(JSON.stringify(manifest)), true);
  for (const table of manifest.tables) await writeTable(client, table, write);
  await client.query('commit');
  await write(FRAME.end);
}

/** Writes one snapshot of the whole database, and gives its size. `path` appears only once all of it is on disk. */
export async function writeBackup(url: string, path: string, passphrase?: string): Promise<number> {
  const staged = `${path}.${randomUUID()}.partial`;
  let file: FileHandle | undefined;
  try {
    file = await open(staged, 'wx', 0o600);
    await withClient(url, (client) => writeDatabase(client, file!, passphrase));
    await file.sync();
    await rename(staged, path);
    if (process.platform !== 'win32') {
      const folder = await open(dirname(path));
      await folder.sync().finally(() => folder.close());
    }
    return (await file.stat()).size;
  } catch (error) {
    if (file) await rm(staged, { force: true });
    throw failure(`无法备份到 ${path}`, error);
  } finally {
    await file?.close();
  }
}
