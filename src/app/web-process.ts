// One of several processes that serve pages on one port. Its parent has migrated the database, and runs the jobs.
import { systemClock } from '../platform/clock.ts';
import { connect } from '../platform/database/connect.ts';
import { MODULES } from './modules.ts';
import { startWeb, stopSignal } from './web.ts';

const [host, port] = process.argv.slice(2) as [string, string];
const database = connect(process.env.DATABASE_URL!);
const stopped = stopSignal();
try {
  const web = await startWeb({ database, clock: systemClock, modules: MODULES }, { host, port: Number(port) });
  process.send!({ address: web.address });
  await stopped;
  await web.stop();
} catch (error) {
  await new Promise((resolve) => process.send!({ refusal: (error as Error).message }, resolve));
}
await database.destroy();
process.exit();
