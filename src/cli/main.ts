#!/usr/bin/env node
import { Problem } from '../platform/errors.ts';
import { describeProblem } from '../rules/table/table.ts';
import { type Command, UsageError } from './command.ts';

// Each command loads only what it needs.
const COMMANDS: Record<string, { usage: string; purpose: string; load(): Promise<{ run: Command }> }> = {
  serve: { usage: '[--data 目录] [--port 端口] [--host 地址]', purpose: '运行系统', load: () => import('./serve.ts') },
  demo: {
    usage: '[--data 目录] [--port 端口] [--candidates 人数] [--stage 阶段]',
    purpose: '建立并运行演示城市',
    load: () => import('./demo.ts'),
  },
  place: { usage: '目录', purpose: '对投档数据包投档，输出结果', load: () => import('./place.ts') },
  verify: { usage: '目录 结果文件', purpose: '核验投档结果', load: () => import('./verify.ts') },
  rank: { usage: '文件 --rules 规则文件', purpose: '按排序规则给出位次', load: () => import('./rank.ts') },
};

const MAX_PROBLEMS_SHOWN = 10_000;

function help(names: string[]): string {
  return `用法：\n${names.map((name) => `  zhongkao ${name} ${COMMANDS[name]!.usage}\n      ${COMMANDS[name]!.purpose}\n`).join('')}`;
}

async function main([name = '', ...args]: string[]): Promise<number> {
  const known = Object.hasOwn(COMMANDS, name);
  const usage = help(known ? [name] : Object.keys(COMMANDS));
  if ([name, ...args].some((word) => word === '--help' || word === '-h') || name === 'help') {
    process.stdout.write(usage);
    return 0;
  }
  try {
    if (!known) throw new UsageError(name ? `没有“${name}”这个命令` : '请给出命令');
    return await (await COMMANDS[name]!.load()).run(args);
  } catch (error) {
    if (error instanceof UsageError) {
      process.stderr.write(`${error.message}\n${usage}`);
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
