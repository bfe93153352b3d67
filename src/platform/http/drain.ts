import { Server as Listener } from 'node:net';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

/** Longer than `keepalive_timeout` of the upstream in deploy/nginx.conf. */
const PROXY_PATIENCE = 5000;
const QUEUE_PATIENCE = 1000;

/** Connections still in the kernel's queue would be reset, and a proxy cannot send a POST again. */
async function emptyQueue({ server }: FastifyInstance): Promise<void> {
  const until = performance.now() + QUEUE_PATIENCE;
  let quietTurns = 0;
  server.on('connection', () => {
    quietTurns = 0;
  });
  while (quietTurns++ < 2 && performance.now() < until) await setImmediate();
}

/**
 * Stops serving and loses no request. A proxy may be sending on an idle connection at the moment that it is closed,
 * so behind one the port is closed first, and the proxy is left to close its own connections.
 */
export async function drain(app: FastifyInstance, isBehindProxy: boolean): Promise<void> {
  const { server } = app;
  if (isBehindProxy) {
    await emptyQueue(app);
    // The HTTP server's own `close` would drop idle connections too.
    const closed = new Promise((resolve) => Listener.prototype.close.call(server, resolve));
    server.prependListener('request', (_, response) => response.setHeader('connection', 'close'));
    await Promise.race([closed, setTimeout(PROXY_PATIENCE, undefined, { ref: false })]);
  }
  // A connection that was busy would otherwise be kept alive after its answer.
  const sweeper = setInterval(() => server.closeIdleConnections(), 100);
  await app.close().finally(() => clearInterval(sweeper));
}
