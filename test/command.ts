import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packagePath } from '../src/platform/package-root.ts';
import { scratchFolder } from './databases.ts';

const MAIN = packagePath('dist/cli/main.js');

/** Other people's data, which may lie beside the project but is never part of it. Null where it is absent. */
export const OUTSIDE = existsSync(packagePath('../shared/placement')) ? packagePath('../shared') : null;

export function zhongkao(...args) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
}

export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
    );
  }
  return folder;
}

/** Starts `serve` or `demo` on a free port, and waits until it has printed `ready`. */
export async function startServer(args, { env = {}, ready = /已启动/ } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args, '--port', '0'], {
    env: { ...process.env, DATABASE_URL: '', ...env },
  });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data) => {
        output += data;
        if (ready.test(output)) resolve(null);
      });
    }
    exited.then(() => reject(new Error(output)));
  });
  return {
    address: /http:\/\/[\d.:]+/.exec(output)[0],
    output: () => output,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** `serve` with these settings, until the test ends. */
export async function serve(env) {
  const server = await startServer(['serve'], { env });
  onTestFinished(() => server.stop());
  return server;
}

/** One person's calls to any started server. It keeps the first cookie that it is given; a string is sent as a file. */
export function callerOf(extraHeaders = {}) {
  let cookie = '';
  return async ({ address }, method, path, payload?) => {
    const isJson = typeof payload === 'object';
    const reply = await fetch(`${address}/api/v1${path}`, {
      method,
      headers: { cookie, ...(isJson && { 'content-type': 'application/json' }), ...extraHeaders },
      body: isJson ? JSON.stringify(payload) : payload,
    });
    cookie ||= reply.headers.get('set-cookie')?.split(';')[0] ?? '';
    return { status: reply.status, headers: reply.headers, body: await reply.json().catch(() => undefined) };
  };
}
