import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { systemClock } from '../platform/clock.ts';
import { connect, migrate } from '../platform/database/connect.ts';
import { startEmbedded } from '../platform/database/embedded.ts';
import { conflict } from '../platform/errors.ts';
import { loggable } from '../platform/http/problems.ts';
import { buildServer } from '../platform/http/server.ts';
import { packagePath } from '../platform/package-root.ts';
import type { Services } from '../platform/services.ts';
import { MODULES } from './modules.ts';

/** Two, so that a clerk's small import does not wait behind a long print. */
const JOB_THREADS = 2;
const JOB_HEAP_MB = 3072;
const STOP_PATIENCE = 5000;

export interface OpenDatabase {
  services: Services;
  url: string;
  close(): Promise<void>;
}

/** Opens `DATABASE_URL`, or else the embedded database in `directory`, and brings its schema up to date. */
export async function openDatabase(directory: string): Promise<OpenDatabase> {
  const outside = process.env.DATABASE_URL;
  const server = outside ? { url: outside, stop: async (): Promise<void> => {} } : await startEmbedded(directory);
  const database = connect(server.url);
  const close = async (): Promise<void> => {
    await database.destroy();
    await server.stop();
  };
  try {
    await migrate(database);
  } catch (error) {
    await close();
    throw conflict(
      'database-open',
      `无法打开数据库：${(error as Error).message || (error as NodeJS.ErrnoException).code}`,
    );
  }
  return { services: { database, clock: systemClock, modules: MODULES }, url: server.url, close };
}

function startJobThread(databaseUrl: string): { stop(): Promise<void> } {
  let stopping = false;
  let thread: Worker;
  const start = (): void => {
    if (stopping) return;
    thread = new Worker(packagePath('dist/app/job-thread.js'), {
      workerData: { databaseUrl },
      resourceLimits: { maxOldGenerationSizeMb: JOB_HEAP_MB },
    });
    thread.on('error', (error) =>
      console.error(JSON.stringify({ message: 'job thread died', error: loggable(error) })),
    );
    thread.on('exit', () => void setTimeout(1000, undefined, { ref: false }).then(start));
  };
  start();
  return {
    async stop() {
      stopping = true;
      thread.postMessage('stop');
      // A job that is cut short leaves nothing behind, and runs again at the next start.
      await Promise.race([once(thread, 'exit').catch(() => {}), setTimeout(STOP_PATIENCE, undefined, { ref: false })]);
      await thread.terminate();
    },
  };
}

/** Serves pages and runs jobs until the process is told to stop. */
export async function serveUntilStopped(
  { services, url }: OpenDatabase,
  listen: { host: string; port: number },
  onReady: (address: string) => void,
): Promise<void> {
  // Left to itself V8 lets the heap grow fourfold between collections. This cuts a rush's peak memory by a quarter.
  setFlagsFromString('--heap-growing-percent=100');
  const app = await buildServer(services, {
    trustProxy: process.env.ZHONGKAO_TRUST_PROXY,
    logLevel: process.env.ZHONGKAO_LOG_LEVEL,
  });
  const address = await app.listen({ ...listen, backlog: 16_384 }).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? '端口已被占用，请用 --port 换一个' : error.message;
    throw conflict('cannot-listen', `无法监听 ${listen.host}:${listen.port}：${cause}`);
  });
  const threads = Array.from({ length: JOB_THREADS }, () => startJobThread(url));
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  onReady(address);
  await stopped;
  await app.close();
  await Promise.all(threads.map((thread) => thread.stop()));
}
