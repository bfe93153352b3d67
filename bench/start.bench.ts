// What `npm start` does once everything is installed and built: from no data to a signed-in page of the default demo.
import { execFileSync } from 'node:child_process';
import { packagePath } from '../src/platform/package-root.ts';
import { report, scratchFolder, seconds } from './measure.ts';
import { currentYear, type Server, serveDemo, signIn } from './server.ts';

const data = scratchFolder();
for (const what of ['the first start', 'a later start']) {
  let server: Server | undefined;
  const time = await seconds(async () => {
    execFileSync(process.execPath, [packagePath('scripts/ready.mjs')]);
    server = await serveDemo(data);
    await currentYear(await signIn(server, 'city'));
  });
  report(what, time, 's', 20);
  await server!.stop();
}
