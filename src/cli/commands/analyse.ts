import { wrongInput } from '../../platform/errors.ts';
import { readTable } from '../../platform/placement-folder/read-folder.ts';
import { columnLetters } from '../../platform/sheets/grid.ts';
import { writeCsv } from '../../platform/sheets/write-csv.ts';
import { describe, quantile, ratio } from '../../rules/analysis/statistics.ts';
import { stateNamed } from '../../rules/scores/model.ts';
import { isDecimal } from '../../rules/table/numbers.ts';
import { cellText, type InputProblem, quoted } from '../../rules/table/table.ts';
import { type Command, parseCall, readInput, requiredOption } from '../command.ts';

export const usage = '文件 --group 列名';
export const purpose = '按组统计各科的人数、平均分和标准差';

/** Columns of figures that are no marks. */
const NOT_MARKS =
  /(号|号码|代码|班级|班别|年级|考场|名次|排名|位次|性别|学校|电话)$|^(candidate|id|no|number|class|school|room|seat|rank|sex|from)$|_(id|number)$/i;
const HEADER = ['group', 'subject', 'count', 'mean', 'sd', 'max', 'min', 'absent', 'median', 'cv'];

export const run: Command = async (args) => {
  const { operands, options } = parseCall(args, 1, ['group']);
  const [file, groupName] = [operands[0]!, requiredOption('group', options.group)];
  const problems: InputProblem[] = [];
  const found = await readTable(
    file,
    readInput(file),
    [{ key: 'group', names: [groupName], required: true }],
    problems,
  );
  if (!found || problems.length > 0) throw wrongInput(problems);
  const { sourceRows, columns } = found.table;

  const subjects = found.columns.flatMap(({ key, header, cells, index }) => {
    const texts = Array.from(sourceRows, (_, at) => cellText(cells, at));
    const isMark = (text: string): boolean => isDecimal(text) || Boolean(stateNamed(text));
    const strays = [...texts.keys()].filter((at) => texts[at] && !isMark(texts[at]!));
    // A column holds marks if at least half of what is in it does; the rest of it is then wrong.
    if (key || !header || NOT_MARKS.test(header) || texts.filter(isMark).length < Math.max(1, strays.length)) return [];
    for (const at of strays) {
      const row = sourceRows[at]!;
      problems.push({
        file,
        row,
        column: header,
        cell: `${columnLetters(index)}${row}`,
        message: `${quoted(texts[at]!)}不是数字`,
      });
    }
    return [{ header, marks: Float64Array.from(texts, (text) => (isDecimal(text) ? Number(text) : Number.NaN)) }];
  });
  if (subjects.length === 0) problems.push({ file, message: '没有哪一列是分数' });
  const groups = new Map<string, number[]>();
  sourceRows.forEach((row, at) => {
    const group = cellText(columns.get('group'), at);
    if (!group) problems.push({ file, row, column: groupName, message: '不能为空' });
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group)!.push(at);
  });
  if (problems.length > 0) throw wrongInput(problems);

  const shown = (figure: number | null): string => figure?.toFixed(4) ?? '';
  const rows = [...groups].flatMap(([group, members]) =>
    subjects.map(({ header, marks }) => {
      const { count, mean, sd, max, min, sorted } = describe(Float64Array.from(members, (at) => marks[at]!));
      return [
        group,
        header,
        count,
        ...[mean, sd, max, min].map(shown),
        members.length - count,
        ...[quantile(sorted, 0.5), ratio(sd, mean)].map(shown),
      ];
    }),
  );
  process.stdout.write(writeCsv(HEADER, rows));
  return 0;
};
