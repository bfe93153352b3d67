import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A second address for the test's database, which can be made to fail as a database server does. */
export async function relayTo(databaseUrl) {
  const sockets = new Set();
  let state = 'up';
  const server = createServer((socket) => {
    const pair = [socket, connect(Number(new URL(databaseUrl).port), '127.0.0.1')];
    for (const [at, end] of pair.entries()) {
      sockets.add(end);
      end.on('data', (data) => state === 'up' && pair[1 - at].write(data));
      end.on('error', () => {}).on('close', () => pair[1 - at].destroy());
    }
    if (state === 'down') socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay = {
    host: `127.0.0.1:${server.address().port}`,
    /** `up`, `down` (connections are cut) or `silent` (they are left open). */
    set(next) {
      state = next;
      if (state === 'down') for (const socket of sockets) socket.destroy();
    },
  };
  onTestFinished(() => {
    relay.set('down');
    server.close();
  });
  return relay;
}
