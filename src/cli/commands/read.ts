import { readPe } from '../../modules/pe/result-file.ts';
import { readRoster } from '../../modules/registration/roster-file.ts';
import { wrongInput } from '../../platform/errors.ts';
import type { Grid } from '../../platform/sheets/grid.ts';
import { readGrids } from '../../platform/sheets/read.ts';
import { writeCsv } from '../../platform/sheets/write-csv.ts';
import { describeProblem, type InputProblem } from '../../rules/table/table.ts';
import { type Command, parseCall, readInput, UsageError } from '../command.ts';

interface Reading {
  header: string[];
  rows: (string | number | null)[][];
  errors: InputProblem[];
  warnings: InputProblem[];
}

const KINDS: Record<string, (grids: Grid[]) => Reading> = { roster: readRoster, pe: readPe };

export const usage = `${Object.keys(KINDS).join('|')} 文件`;
export const purpose = '按导入时的理解输出文件的每一行';

export const run: Command = async (args) => {
  const [kind, file] = parseCall(args, 2).operands as [string, string];
  if (!Object.hasOwn(KINDS, kind)) throw new UsageError(`文件的种类应为 ${Object.keys(KINDS).join(' 或 ')}`);
  const { header, rows, errors, warnings } = KINDS[kind]!(await readGrids(readInput(file)));
  if (errors.length > 0) throw wrongInput(errors.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)));
  for (const warning of warnings.slice(0, 100)) console.error(`提醒：${describeProblem(warning)}`);
  process.stdout.write(writeCsv(header, rows));
  return 0;
};
