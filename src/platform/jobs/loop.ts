import pg from 'pg';
import { loggable } from '../http/problems.ts';
import type { Services } from '../services.ts';
import { JOB_CHANNEL } from './job.ts';
import { runNextJob } from './runner.ts';

const POLL_INTERVAL = 1000;

/** Runs jobs until stopped. A notification wakes it early; polling finds timed jobs and those of a dead process. */
export function startJobLoop(services: Services, databaseUrl: string): { stop(): Promise<void> } {
  let stopping = false;
  let notified = false;
  let wake = (): void => {};
  let listener: pg.Client | null = null;

  const listen = async (): Promise<void> => {
    const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: 5000 });
    client
      .on('error', () => {})
      .on('end', () => {
        if (listener === client) listener = null;
      });
    client.on('notification', () => {
      notified = true;
      wake();
    });
    await client.connect();
    listener = client;
    await client.query(`listen ${JOB_CHANNEL}`);
  };
  const loop = async (): Promise<void> => {
    while (!stopping) {
      notified = false;
      try {
        if (!listener) await listen();
        if (await runNextJob(services)) continue;
      } catch (error) {
        console.error(JSON.stringify({ message: 'job queue unavailable', error: loggable(error) }));
      }
      if (notified || stopping) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, POLL_INTERVAL);
        wake = () => resolve(clearTimeout(timer));
      });
    }
    await listener?.end();
  };
  const finished = loop();
  return {
    stop() {
      stopping = true;
      wake();
      return finished;
    },
  };
}
