import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { conflict } from '../platform/errors.ts';
import { buildServer } from '../platform/http/server.ts';
import { packagePath } from '../platform/package-root.ts';
import type { Services } from '../platform/services.ts';
import { readEnvironment } from './environment.ts';

export interface Listen {
  host: string;
  port: number;
}

export interface Web {
  address: string;
  /** Finishes the requests under way. */
  stop(): Promise<void>;
}

export function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

/** Serves pages from this process. */
export async function startWeb(services: Services, listen: Listen): Promise<Web> {
  // Left to itself V8 lets the heap grow fourfold between collections. This cuts a rush's peak memory by a quarter.
  setFlagsFromString('--heap-growing-percent=100');
  const { trustProxy, logLevel } = readEnvironment();
  const app = await buildServer(services, { trustProxy, logLevel });
  const address = await app.listen({ ...listen, backlog: 16_384 }).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? '端口已被占用，请用 --port 换一个' : error.message;
    throw conflict('cannot-listen', `无法监听 ${listen.host}:${listen.port}：${cause}`);
  });
  return { address, stop: async () => void (await app.close()) };
}

/** Serves pages from several processes on one port, and replaces any that dies. */
export async function startWebProcesses(databaseUrl: string, listen: Listen, count: number): Promise<Web> {
  cluster.setupPrimary({ exec: packagePath('dist/app/web-process.js'), args: [listen.host, String(listen.port)] });
  const living = new Set<Worker>();
  let stopping = false;
  const start = (): Promise<string> =>
    new Promise((resolve, reject) => {
      const child = cluster.fork({ DATABASE_URL: databaseUrl });
      living.add(child);
      child
        .on('error', reject)
        .on('message', ({ address, refusal }: { address: string; refusal?: string }) =>
          refusal ? reject(conflict('cannot-listen', refusal)) : resolve(address),
        );
      child.on('exit', (code, signal) => {
        living.delete(child);
        reject(conflict('web-process', '网页进程未能启动'));
        setTimeout(() => {
          if (stopping) return;
          console.error(JSON.stringify({ message: 'web process died', code, signal }));
          // One that fails to start exits too, and so is tried again.
          start().catch(() => {});
        }, 1000).unref();
      });
    });
  const stop = async (): Promise<void> => {
    stopping = true;
    for (const child of living) child.process.kill();
    await Promise.all([...living].map((child) => once(child, 'exit')));
  };
  try {
    const [address] = await Promise.all(Array.from({ length: count }, start));
    return { address: address!, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
