// A server is a folder and a loopback address, and its services are started from their systemd units.
import { strict as assert } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type Launched, launch } from './processes.ts';

export const IS_ROOT = process.getuid!() === 0;

export interface Machine {
  name: string;
  address: string;
  root: string;
}

const relocated = ({ root }: Machine, text: string): string =>
  text.replace(/(?<=[\s=]-?)\/(etc|var|run|opt)\//g, `${root}/$1/`);

/** Moves the paths in a server's files into its folder. */
export function relocate(machine: Machine): void {
  const etc = join(machine.root, 'etc');
  for (const name of readdirSync(etc, { recursive: true, encoding: 'utf8' })) {
    const path = join(etc, name);
    if (statSync(path).isFile()) writeFileSync(path, relocated(machine, readFileSync(path, 'utf8')));
  }
  for (const name of ['run/postgresql', 'opt/zhongkao', 'var/log/nginx'])
    mkdirSync(join(machine.root, name), { recursive: true });
  for (const name of ['etcd', 'nginx', 'postgresql', 'zhongkao'])
    mkdirSync(join(machine.root, 'var/lib', name), { recursive: true });
}

function assignments(text: string): [string, string][] {
  return [...text.matchAll(/^(\w+)='?(.*?)'?$/gm)].map(([, name, value]) => [name!, value!]);
}

export function readVariables(path: string): Record<string, string> {
  return Object.fromEntries(assignments(readFileSync(path, 'utf8')));
}

/** As much of systemd as these units use. Their sandboxing and limits are not applied. */
export class Service {
  running: Launched | null = null;
  /** Settles when the latest start is complete. */
  started: Promise<void> = Promise.resolve();
  private readonly settings: [string, string][];

  constructor(
    readonly machine: Machine,
    readonly name: string,
  ) {
    const [prefix, instance] = name.split('@');
    const file = `${prefix}${instance ? '@' : ''}.service`;
    const own = join(machine.root, 'etc/systemd/system', file);
    const text = existsSync(own)
      ? readFileSync(own, 'utf8')
      : relocated(machine, readFileSync(join('/lib/systemd/system', file), 'utf8'));
    this.settings = assignments(text.replaceAll('%i', instance ?? '').replaceAll('%p', prefix!));
  }

  private all(key: string): string[] {
    return this.settings.filter(([name]) => name === key).map(([, value]) => value);
  }

  private execute(command: string): Launched {
    const files = this.all('EnvironmentFile').filter((path) => !path.startsWith('-') || existsSync(path.slice(1)));
    const env = Object.assign(
      { PATH: process.env.PATH, LANG: 'C.UTF-8' },
      Object.fromEntries(this.all('Environment').flatMap(assignments)),
      ...files.map((path) => readVariables(path.replace(/^-/, ''))),
    );
    const [user] = this.all('User');
    const id = (flag: string): number | undefined =>
      IS_ROOT && user ? Number(execFileSync('id', [flag, user])) : undefined;
    const words = command.split(' ').flatMap((word) => (word.startsWith('$') ? env[word.slice(1)] || [] : word));
    const { root } = this.machine;
    return launch(words, join(root, `var/log/${this.name}.log`), { env, cwd: root, uid: id('-u'), gid: id('-g') });
  }

  start(): Promise<void> {
    const running = this.execute(this.all('ExecStart')[0]!);
    this.running = running;
    void running.exited.then(async () => {
      if (this.running !== running || this.all('Restart')[0] !== 'always') return;
      this.started = setTimeout(Number(this.all('RestartSec')[0]) * 1000).then(() => this.start());
    });
    this.started = (async () => {
      for (const command of this.all('ExecStartPost')) assert.equal(await this.execute(command).exited, 0, command);
    })();
    return this.started;
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    const running = this.running!;
    this.running = null;
    running.signal(signal);
    return running.exited;
  }

  /** Kills it, and waits until the unit's `Restart` has brought it back. */
  async crash(): Promise<void> {
    this.running!.signal('SIGKILL');
    await this.running!.exited;
    await this.started;
  }
}
