// Proves that the committed tree installs outside the checkout: node scripts/check-install.mjs [packed] [git]
import { strict as assert } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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
  for (const path of ['/staff/', '/candidate/']) {
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address + path)).text());
    assert.match((await fetch(new URL(script, address + path))).headers.get('content-type'), /javascript/);
  }
}

async function check(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', SOURCES[name]());
  const zhongkao = join(folder, 'node_modules/.bin/zhongkao');

  const example = join(root, 'test/cases/sequential');
  writeFileSync(join(folder, 'result.csv'), run(folder, zhongkao, 'place', example));
  run(folder, zhongkao, 'verify', example, 'result.csv');

  const fonts = pathToFileURL(join(folder, 'node_modules/zhongkao/dist/platform/print/fonts.js'));
  const font = createRequire(fonts).resolve('node-source-han-sans-sc/SourceHanSansSC-Regular.otf');
  assert.equal((await import(fonts)).openTypeface('Regular', readFileSync(font)).widthOf('考'), 1);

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
    const [account] = JSON.parse(readFileSync(join(folder, 'zhongkao-demo/demo-accounts.json'), 'utf8'));
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(account) };
    assert.equal((await fetch(`${address}/api/v1/session`, request)).status, 200);
  } finally {
    demo.kill();
    await exited;
  }
  console.log(`${name}: installs, places a folder and serves the demo`);
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) await check(name);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
