// The whole deployment on loopback, from the files that `zhongkao configure` writes.
import { execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { MAIN } from '../bench/measure.ts';
import { packagePath } from '../src/platform/package-root.ts';
import { IS_ROOT, type Machine, readVariables, relocate, Service } from './machine.ts';
import { family, killLaunched, launch, signalAll } from './processes.ts';

export const DOMAIN = 'zhongkao.test';
export const TLS_PORT = 18_443;
const WEB_PORTS = [3001, 3002];
const PORTS = [2379, 2380, 5432, 8008, 13_000, 18_080, TLS_PORT, ...WEB_PORTS.flatMap((port) => [port, 10_000 + port])];

export class DatabaseServer {
  readonly services: Service[];

  constructor(readonly machine: Machine) {
    this.services = ['etcd', 'patroni'].map((name) => new Service(machine, name));
    if (!IS_ROOT) return;
    const give = (user: string, ...paths: string[]): unknown =>
      execFileSync('chown', ['-R', `${user}:`, ...paths], { cwd: machine.root });
    give('etcd', 'etc/etcd', 'var/lib/etcd');
    give('postgres', 'etc/patroni', 'var/lib/postgresql', 'run/postgresql');
  }

  /** Patroni detaches it, so it is known by its lock file and by working in this drill's folder. */
  postmaster(): number[] {
    const data = join(this.machine.root, 'var/lib/postgresql/zhongkao');
    try {
      const pid = Number.parseInt(readFileSync(join(data, 'postmaster.pid'), 'utf8'), 10);
      return readlinkSync(`/proc/${pid}/cwd`) === data ? [pid] : [];
    } catch {
      return [];
    }
  }

  private pids(): number[] {
    return [...this.services.flatMap(({ running }) => running?.pid ?? []), ...this.postmaster()].flatMap(family);
  }

  async start(): Promise<void> {
    await Promise.all(this.services.map((service) => service.start()));
  }

  /** As a power cut looks from outside: no answer, and no connection closed. */
  freeze(): void {
    signalAll(this.pids(), 'SIGSTOP');
  }

  async kill(): Promise<void> {
    this.freeze();
    signalAll(this.pids(), 'SIGKILL');
    await Promise.all(this.services.map((service) => service.stop('SIGKILL')));
  }
}

export interface Stack {
  folder: string;
  /** With nginx on it. */
  entry: Machine;
  /** An address for the candidates to come from. */
  visitor: string;
  certificate: Buffer;
  databaseUrl: string;
  databases: DatabaseServer[];
  web: Service[];
  worker: Service;
}

/** So that the drill never talks to a server that is not its own. */
async function requireFreePorts(addresses: string[]): Promise<void> {
  for (const host of addresses)
    for (const port of PORTS) {
      const server = createServer().listen({ host, port });
      await once(server, 'listening');
      await once(server.close(), 'close');
    }
}

/** Installs this build under a name, with any further migrations, and points each server's `current` at it. */
export function install(
  { folder, web, worker }: Stack,
  version: string,
  migrations: Record<string, string> = {},
): void {
  const [home, bin] = [join(folder, version, 'package'), join(folder, version, 'node_modules/.bin')];
  for (const name of ['dist', 'migrations', 'package.json'])
    cpSync(packagePath(name), join(home, name), { recursive: true });
  for (const [name, text] of Object.entries(migrations)) writeFileSync(join(home, 'migrations', name), text);
  symlinkSync(packagePath('node_modules'), join(home, 'node_modules'));
  mkdirSync(bin, { recursive: true });
  symlinkSync(join(home, 'dist/cli/main.js'), join(bin, 'zhongkao'));
  for (const { machine } of [...web, worker]) {
    rmSync(join(machine.root, 'opt/zhongkao/current'), { force: true });
    symlinkSync(join(folder, version), join(machine.root, 'opt/zhongkao/current'));
  }
}

export function startNginx({ entry: { root } }: Stack): void {
  const path = join(root, 'etc/nginx/nginx.conf');
  // nginx makes these folders at start though it never uses them, which only root may do in their usual place.
  const unused = ['fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${root}/var/lib/nginx/${name};`);
  const text = readFileSync(path, 'utf8').replace(':80;', ':18080;').replace(':443 ', `:${TLS_PORT} `);
  writeFileSync(path, text.replace('http {', `http { ${unused.join(' ')}`));
  launch(['/usr/sbin/nginx', '-e', 'stderr', '-c', path, '-g', 'daemon off;'], join(root, 'var/log/nginx.log'));
}

export async function layOut(folder: string): Promise<Stack> {
  const missing = ['sbin/nginx', 'bin/etcd', 'bin/patroni', 'bin/curl', 'lib/postgresql/15/bin/postgres'].filter(
    (program) => !existsSync(join('/usr', program)),
  );
  if (missing.length > 0)
    throw new Error(`Not under /usr: ${missing.join(', ')}. See docs/deployment.md, "The drill".`);
  const subnet = `127.${randomInt(10, 250)}.${randomInt(250)}`;
  const machines = (kind: string, ends: number[]): Machine[] =>
    ends.map((end, at) => ({
      name: `${kind}${at + 1}`,
      address: `${subnet}.${end}`,
      root: join(folder, `${kind}${at + 1}`),
    }));
  const site = {
    web: machines('web', [11, 12]),
    worker: machines('worker', [21]),
    database: machines('database', [31, 32, 33]),
  };
  await requireFreePorts(Object.values(site).flatMap((all) => all.map(({ address }) => address)));
  const lists = Object.entries(site).flatMap(([kind, all]) => [`--${kind}`, all.map(({ address }) => address).join()]);
  const options = `--domain ${DOMAIN} --network 127.0.0.0/8 --processes ${WEB_PORTS.length} --memory 1`.split(' ');
  execFileSync(process.execPath, [MAIN, 'configure', folder, ...options, ...lists], { stdio: 'pipe' });
  for (const machine of Object.values(site).flat()) relocate(machine);

  const entry = site.web[0]!;
  const etc = join(entry.root, 'etc/zhongkao');
  const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=${DOMAIN} -keyout site.key -out site.crt`;
  execFileSync('openssl', request.split(' '), { cwd: etc, stdio: 'pipe' });
  return {
    folder,
    entry,
    visitor: `${subnet}.200`,
    certificate: readFileSync(join(etc, 'site.crt')),
    databaseUrl: readVariables(join(etc, 'zhongkao.env')).DATABASE_URL!,
    databases: site.database.map((machine) => new DatabaseServer(machine)),
    web: site.web.flatMap((machine) => WEB_PORTS.map((port) => new Service(machine, `zhongkao-web@${port}`))),
    worker: new Service(site.worker[0]!, 'zhongkao-worker'),
  };
}

/** Synchronous, since it runs as the drill exits. PostgreSQL gets the moment that it needs to free its shared memory. */
export function tearDown({ databases }: Stack): void {
  killLaunched();
  const postmasters = databases.flatMap((server) => server.postmaster());
  signalAll(postmasters, 'SIGQUIT');
  signalAll(postmasters.flatMap(family), 'SIGCONT');
  for (let waits = 0; waits < 100 && databases.some((server) => server.postmaster().length > 0); waits++)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
}
