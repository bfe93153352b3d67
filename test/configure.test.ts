import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { expect, test } from 'vitest';
import { readEnvironment } from '../src/app/environment.ts';
import { zhongkao } from './command.ts';
import { scratchFolder } from './databases.ts';

const SITE = {
  domain: 'zk.example.cn',
  network: '10.0.0.0/24',
  web: '10.0.0.11,10.0.0.12',
  worker: '10.0.0.21',
  database: '10.0.0.31，10.0.0.32, 10.0.0.33',
};
const configure = (folder, changes = {}) =>
  zhongkao(
    'configure',
    folder,
    ...Object.entries({ ...SITE, ...changes }).map(([name, value]) => `--${name}=${value}`),
  );

test('each server gets filled-in files and only its own secrets, which a second call keeps', () => {
  const folder = scratchFolder();
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  expect(configure(folder).status).toBe(0);
  const passwords = JSON.parse(read('secrets/passwords.json'));
  const holders = { productPassword: /./, backupPassphrase: /^(worker|secrets)/ };
  for (const name of readdirSync(folder, { recursive: true })) {
    const stat = statSync(join(folder, name));
    if (!stat.isFile()) continue;
    expect(read(name)).not.toContain('${');
    for (const [kind, secret] of Object.entries({ ...passwords, key: 'PRIVATE KEY' })) {
      if (!read(name).includes(secret)) continue;
      expect(name).toMatch(holders[kind] ?? /^(database|secrets)/);
      expect(stat.mode & 0o77, name).toBe(0);
    }
  }
  const settings = read('worker1/etc/zhongkao/zhongkao.env');
  expect(readEnvironment({ ...parseEnv(settings), ZHONGKAO_METRICS_PORT: '13000' })).toMatchObject({
    databaseUrl: expect.stringContaining('@10.0.0.31:5432,10.0.0.32:5432,10.0.0.33:5432/'),
    trustProxy: SITE.web,
  });
  expect(read('web2/etc/nginx/nginx.conf').match(/server 10\.0\.0\.1[12]:300[1-4] /g)).toHaveLength(8);

  const key = read('database3/etc/etcd/database.key');
  expect(configure(folder, { web: `${SITE.web},10.0.0.13` }).status).toBe(0);
  expect(read('web3/etc/zhongkao/zhongkao.env')).toContain(passwords.productPassword);
  expect(read('database3/etc/etcd/database.key')).toBe(key);
  const moved = configure(folder, { database: '10.0.0.31,10.0.0.32,10.0.0.34' });
  expect([moved.status, moved.stderr]).toEqual([1, expect.stringContaining('10.0.0.34')]);
});

test.each([
  ['domain', 'https://zk.example.cn'],
  ['network', '10.0.0.0'],
  ['web', '10.0.1.11'],
  ['worker', '10.0.0.21,10.0.0.21'],
  ['database', '10.0.0.31,10.0.0.32'],
])('--%s %s is refused before anything is written', (name, value) => {
  const folder = scratchFolder();
  const { status, stderr } = configure(folder, { [name]: value });
  expect([status, stderr.split(' ')[0], readdirSync(folder)]).toEqual([2, `--${name}`, []]);
});
