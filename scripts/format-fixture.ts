import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listTables, quoted, withClient } from '../src/platform/backup/catalogue.ts';
import { checkBackup } from '../src/platform/backup/restore-backup.ts';
import { writeBackup } from '../src/platform/backup/write-backup.ts';
import { readMigrations } from '../src/platform/database/connect.ts';
import { sha256 } from '../src/platform/digest.ts';

/** Fixtures are encrypted, so that the cipher's settings are held to the released ones too. Their people are made up. */
export const FIXTURE_PASSPHRASE = 'format fixture';

export function countRows(url: string): Promise<Record<string, number>> {
  return withClient(url, async (client) => {
    const counts: Record<string, number> = {};
    for (const { name } of await listTables(client))
      counts[name] = (await client.query(`select count(*)::int from ${quoted(name)}`)).rows[0].count;
    return counts;
  });
}

/** Writes `city.backup`, and `facts.json` with what every later version must still find in it. */
export async function writeFixture(
  url: string,
  folder: string,
  accounts: { username: string; password: string }[],
): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const path = join(folder, 'city.backup');
  await writeBackup(url, path, FIXTURE_PASSPHRASE);
  const texts = readMigrations();
  const { migrations } = await checkBackup(path, FIXTURE_PASSPHRASE);
  const facts = {
    migrations: Object.fromEntries(migrations.map((name) => [name, sha256(texts.get(name)!)])),
    rows: await countRows(url),
    accounts,
  };
  writeFileSync(join(folder, 'facts.json'), `${JSON.stringify(facts, null, 2)}\n`);
}
