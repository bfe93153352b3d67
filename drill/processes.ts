// The drill's own processes. Nothing here can name a process that the drill did not start.
import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const living = new Set<ChildProcess>();

export interface Launched {
  pid: number;
  /** The exit status, or null after a signal. */
  exited: Promise<number | null>;
  signal(name: NodeJS.Signals): void;
}

export function launch([program, ...args]: string[], logFile: string, options: SpawnOptions = {}): Launched {
  const log = openSync(logFile, 'a');
  // In a session of its own, as under systemd: the cores are then shared between services, and Ctrl-C reaches only the drill.
  const child = spawn(program!, args, { ...options, detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  living.add(child);
  const exited = new Promise<number | null>((resolve, reject) => child.on('exit', resolve).on('error', reject));
  return { pid: child.pid!, exited: exited.finally(() => living.delete(child)), signal: (name) => child.kill(name) };
}

/** A process with all its descendants. */
export function family(pid: number): number[] {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return [pid, ...children.map(Number).flatMap(family)];
  } catch {
    return [];
  }
}

export function signalAll(pids: number[], name: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch {
      // It has ended meanwhile.
    }
  }
}

export function killLaunched(): void {
  signalAll(
    [...living].flatMap(({ pid }) => (pid ? family(pid) : [])),
    'SIGKILL',
  );
}

/** Waits until `look` gives something. An error counts as not yet. */
export async function until<T>(what: string, look: () => T | Promise<T>, seconds = 120): Promise<NonNullable<T>> {
  const deadline = performance.now() + seconds * 1000;
  let cause: unknown;
  while (performance.now() < deadline) {
    try {
      const found = await look();
      if (found) return found;
    } catch (error) {
      cause = error;
    }
    await setTimeout(200);
  }
  throw new Error(`Waited ${seconds} s in vain for ${what}`, { cause });
}
