import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A stand-in for the city's gateway on loopback, for one test. Set `status` to make it fail. */
export async function startGateway() {
  const gateway = { url: '', status: 200, received: [] };
  const server = createServer(async (request, reply) => {
    gateway.received.push({ headers: request.headers, body: await text(request) });
    reply.writeHead(gateway.status, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  gateway.url = `http://127.0.0.1:${server.address().port}/notices`;
  return gateway;
}
