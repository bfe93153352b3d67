// Writes the table types from a freshly migrated database. Run it after adding a migration.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, migrate } from '../src/platform/database/connect.ts';
import { startEmbedded } from '../src/platform/database/embedded.ts';
import { TABLES_FILE, tableTypes } from './table-types.ts';

const directory = mkdtempSync(join(tmpdir(), 'zhongkao-tables-'));
const server = await startEmbedded(directory, { fsync: 'off' });
const database = connect(server.url);
try {
  await migrate(database);
  writeFileSync(TABLES_FILE, await tableTypes(database));
} finally {
  await database.destroy();
  await server.stop();
  rmSync(directory, { recursive: true });
}
