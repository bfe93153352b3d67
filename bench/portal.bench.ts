// The home page and a public list under load, and the time a new article takes to show.
import { strict as assert } from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import { openConnections } from './light-client.ts';
import { report, seconds, sizes } from './measure.ts';
import { serveDemo, signIn, startCity } from './server.ts';

const LOAD_SECONDS = 4;

for (const count of sizes([30_000])) {
  const server = await startCity(count, 'published');
  const read = async (path: string): Promise<string> => (await fetch(server.address + path)).text();
  const connections = await openConnections(server.address, 50);
  for (const path of ['/', /\/admitted\/\d+/.exec(await read('/admitted'))![0]]) {
    const request = `GET ${path} HTTP/1.1\r\nhost: localhost\r\naccept-encoding: gzip\r\n\r\n`;
    const end = performance.now() + LOAD_SECONDS * 1000;
    let served = 0;
    const load = connections.map(async (connection) => {
      for (; performance.now() < end; served++) assert.equal((await connection.send(request)).status, 200);
    });
    const taken = await seconds(() => Promise.all(load));
    report(`${path} with ${count} candidates (goal: at least 3000)`, served / taken, 'requests/s');
  }
  for (const connection of connections) connection.close();
  const city = await signIn(server, 'city');
  const [column] = await city.call<{ id: number }[]>('GET', '/portal/columns');
  const second = await serveDemo(server.data);
  const homes = (): Promise<string[]> =>
    Promise.all([server, second].map(async ({ address }) => (await fetch(address)).text()));
  await homes();
  await city.call('POST', '/portal/articles', { columnId: column!.id, title: '刚刚发布', body: '', publish: {} });
  const shown = await seconds(async () => {
    for (let polls = 0; polls < 400 && !(await homes()).every((page) => page.includes('刚刚发布')); polls++)
      await setTimeout(50);
  });
  report('a new article on the freshly cached home pages of two processes', shown, 's', 5);
  await second.stop();
  await server.stop();
}
