// Proves that the committed tree installs outside the checkout: node scripts/check-install.mjs [packed] [git]
import { strict as assert } from 'node:assert';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'zhongkao-install-'));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const SOURCES = {
  packed() {
    run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch);
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
  },
  git: () => `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${run(root, 'git', 'rev-parse', 'HEAD').trim()}`,
};

async function checkPages(address) {
  assert.match(await (await fetch(address)).text(), /<html.*中考/s);
  for (const path of ['/staff/', '/candidate/']) {
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address + path)).text());
    assert.match((await fetch(new URL(script, address + path))).headers.get('content-type'), /javascript/);
  }
}

/** A candidate's slip needs the tables, a session and the Chinese font. */
async function checkPrint(address, accounts) {
  const body = JSON.stringify(accounts.find(({ role }) => role === 'candidate'));
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
  const [cookie] = (await fetch(`${address}/api/v1/session`, request)).headers.get('set-cookie').split(';');
  const slip = await fetch(`${address}/api/v1/me/scores/slip`, { headers: { cookie } });
  assert.match(await slip.text(), /^%PDF.*SourceHanSansSC/s);
}

async function check(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true}');
  const flags = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=warn'];
  const installed = spawnSync('npm', ['install', ...flags, SOURCES[name]()], { cwd: folder, encoding: 'utf8' });
  process.stderr.write(installed.stderr);
  assert.equal(installed.status, 0);
  assert.doesNotMatch(installed.stderr, /EBADENGINE/);
  const zhongkao = join(folder, 'node_modules/.bin/zhongkao');

  const example = join(root, 'test/cases/sequential');
  writeFileSync(join(folder, 'result.csv'), run(folder, zhongkao, 'place', example));
  run(folder, zhongkao, 'verify', example, 'result.csv');

  const servers = '--web 10.0.0.1 --worker 10.0.0.2 --database 10.0.0.3,10.0.0.4,10.0.0.5';
  run(folder, zhongkao, ...`configure site --domain zk.test --network 10.0.0.0/24 ${servers}`.split(' '));
  assert.match(readFileSync(join(folder, 'site/web1/etc/nginx/nginx.conf'), 'utf8'), /server_name zk\.test;/);

  const demo = spawn(zhongkao, ['demo', '--port', '0', '--candidates', '20'], {
    cwd: folder,
    env: { ...process.env, DATABASE_URL: '', ZHONGKAO_ROLE: '' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(demo, 'exit');
  try {
    const [output] = await Promise.race([once(demo.stdout, 'data'), exited]);
    const [address] = /http:\/\/[\d.:]+/.exec(String(output));
    await checkPages(address);
    await checkPrint(address, JSON.parse(readFileSync(join(folder, 'zhongkao-demo/demo-accounts.json'), 'utf8')));
  } finally {
    demo.kill();
    await exited;
  }
  console.log(
    `${name}: installs on Node ${process.versions.node}, places a folder, configures a site and serves the demo`,
  );
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) await check(name);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
