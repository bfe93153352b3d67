import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbedded } from '../src/platform/database/embedded.ts';

export default async function setup(project) {
  const scratch = mkdtempSync(join(tmpdir(), 'zhongkao-test-'));
  const server = await startEmbedded(join(scratch, 'database'), { fsync: 'off', full_page_writes: 'off' });
  project.provide('databaseUrl', server.url);
  project.provide('scratch', scratch);
  return async () => {
    await server.stop();
    rmSync(scratch, { recursive: true, force: true });
  };
}
