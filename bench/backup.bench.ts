// An encrypted backup beside a live server, and its restore into a new folder, each as the command.
import { strict as assert } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { countRows } from '../scripts/format-fixture.ts';
import { startEmbedded } from '../src/platform/database/embedded.ts';
import { MAIN, report, scratchFolder, seconds, sizes } from './measure.ts';
import { giveOwnPhotos } from './own-photos.ts';
import { startCity } from './server.ts';

const PEAK = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.log(readFileSync('/proc/self/status', 'utf8')))`;

async function measure(what: string, args: string[]): Promise<void> {
  let output = '';
  const time = await seconds(() => {
    const env = { ...process.env, DATABASE_URL: '', ZHONGKAO_BACKUP_PASSPHRASE: 'benchmark' };
    const done = spawnSync(process.execPath, ['--import', PEAK, MAIN, ...args], { env, encoding: 'utf8' });
    assert.equal(done.status, 0, done.stderr);
    output = done.stdout;
  });
  report(what, time, 's', 120);
  report('peak memory', Number(/VmHWM:\s+(\d+)/.exec(output)![1]) / 1024, 'MB', 500);
}

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'published');
  const { url } = await startEmbedded(server.data);
  await giveOwnPhotos(server);
  const { candidate, picture } = await countRows(url);
  const [file, restored] = [join(scratchFolder(), 'city.backup'), scratchFolder()];
  await measure(`backup of ${count} candidates (${candidate} in all years, ${picture} photos)`, [
    'backup',
    file,
    '--data',
    server.data,
  ]);
  report('file', statSync(file).size / 2 ** 20, 'MB');
  await server.stop();
  await measure('restore', ['restore', file, '--data', restored]);
  const copy = await startEmbedded(restored);
  const found = await countRows(copy.url).finally(copy.stop);
  assert.deepEqual([found.candidate, found.picture], [candidate, picture]);
}
