#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { Problem } from '../platform/errors.ts';
import { describeProblem } from '../rules/table/table.ts';
import { type Command, UsageError } from './command.ts';

// A command is a file in `commands/`, and only the one that is called gets loaded.
const COMMANDS = readdirSync(new URL('commands', import.meta.url)).flatMap(
  (file) => /^([a-z-]+)\.js$/.exec(file)?.[1] ?? [],
);

const MAX_PROBLEMS_SHOWN = 10_000;

function load(name: string): Promise<{ usage: string; purpose: string; run: Command }> {
  return import(`./commands/${name}.js`);
}

async function help(names: string[]): Promise<string> {
  const commands = await Promise.all(names.map(load));
  return `用法：\n${commands.map(({ usage, purpose }, at) => `  zhongkao ${names[at]} ${usage}\n      ${purpose}\n`).join('')}`;
}

async function main([name = '', ...args]: string[]): Promise<number> {
  const known = COMMANDS.includes(name);
  const usage = (): Promise<string> => help(known ? [name] : COMMANDS);
  if ([name, ...args].some((word) => word === '--help' || word === '-h') || name === 'help') {
    process.stdout.write(await usage());
    return 0;
  }
  try {
    if (!known) throw new UsageError(name ? `没有“${name}”这个命令` : '请给出命令');
    return await (await load(name)).run(args);
  } catch (error) {
    if (error instanceof UsageError) {
      process.stderr.write(`${error.message}\n${await usage()}`);
      return 2;
    }
    if (!(error instanceof Problem)) throw error;
    const errors = error.extra.errors ?? [];
    const lines = errors.length > 1 ? errors.slice(0, MAX_PROBLEMS_SHOWN).map(describeProblem) : [];
    process.stderr.write(`${[...lines, error.message].join('\n')}\n`);
    return 1;
  }
}

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await main(process.argv.slice(2));
