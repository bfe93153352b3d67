// Jobs run on a thread of their own, so that a long import or placement never holds up a request.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { systemClock } from '../platform/clock.ts';
import { connect } from '../platform/database/connect.ts';
import { startJobLoop } from '../platform/jobs/loop.ts';
import { MODULES } from './modules.ts';

const { databaseUrl } = workerData as { databaseUrl: string };
const database = connect(databaseUrl, 3);
const loop = startJobLoop({ database, clock: systemClock, modules: MODULES }, databaseUrl);
await once(parentPort!, 'message');
await loop.stop();
await database.destroy();
