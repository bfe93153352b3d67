import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { readEnvironment } from '../src/app/environment.ts';
import { packagePath } from '../src/platform/package-root.ts';
import { startServer } from './command.ts';
import { freshDatabase } from './databases.ts';

test('every wrong setting is named, and no value is repeated', () => {
  const wrong = {
    DATABASE_URL: 'mysql://user:secret@host/db',
    ZHONGKAO_ROLE: 'both',
    ZHONGKAO_PROCESSES: '0',
    ZHONGKAO_TRUST_PROXY: '127.0.0.1/40',
    ZHONGKAO_LOG_LEVEL: 'loud',
    ZHONGKAO_BACKUP_KEEP: 'many',
  };
  for (const name of [...Object.keys(wrong), 'ZHONGKAO_BACKUP_DIR']) expect(() => readEnvironment(wrong)).toThrow(name);
  expect(() => readEnvironment(wrong)).toThrow(/^(?!.*secret)/s);
  expect(
    readEnvironment({ DATABASE_URL: '', ZHONGKAO_TRUST_PROXY: '127.0.0.0/8, ::1', ZHONGKAO_BACKUP_DIR: 'b' }),
  ).toMatchObject({
    databaseUrl: undefined,
    role: 'all',
    webProcesses: 1,
    backups: { directory: 'b', hours: 24, keep: 14 },
  });
});

test('web servers and a worker on one database share sessions and jobs', async () => {
  const { url, accounts } = await freshDatabase('registration');
  const servers = await Promise.all(
    ['1', '2'].map(async (count) => {
      const server = await startServer(['serve'], {
        env: { DATABASE_URL: url, ZHONGKAO_ROLE: 'web', ZHONGKAO_PROCESSES: count },
      });
      onTestFinished(() => server.stop());
      return server;
    }),
  );
  const [one, other] = servers;
  const signedIn = await fetch(`${one.address}/api/v1/session`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(accounts.find(({ role }) => role === 'city')),
  });
  const cookie = signedIn.headers.get('set-cookie').split(';')[0];
  const call = (server, method, path, body?) =>
    fetch(`${server.address}/api/v1${path}`, { method, headers: { cookie }, body });

  const { jobId } = await (
    await call(other, 'POST', '/organisations/import', '类型,代码,名称\n高中,987,新建高中\n')
  ).json();
  const job = async () => (await call(one, 'GET', `/jobs/${jobId}`)).json();
  // Longer than a worker would take to notice it.
  await new Promise((resolve) => setTimeout(resolve, 1500));
  expect((await job()).state).toBe('waiting');

  const worker = spawn(
    process.execPath,
    [packagePath('dist/cli/main.js'), 'serve', '--port', new URL(one.address).port],
    {
      env: { ...process.env, DATABASE_URL: url, ZHONGKAO_ROLE: 'worker' },
    },
  );
  const exited = once(worker, 'exit');
  onTestFinished(() => void worker.kill());
  await expect.poll(job, { timeout: 90_000 }).toMatchObject({ state: 'done' });
  worker.kill();
  expect((await exited)[0]).toBe(0);

  expect((await call(other, 'DELETE', '/session')).ok).toBe(true);
  expect((await call(one, 'GET', `/jobs/${jobId}`)).status).toBe(401);
  expect(await other.stop()).toBe(0);
  await expect(fetch(`${other.address}/healthz`)).rejects.toThrow();
});
