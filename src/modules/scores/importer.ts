import { z } from 'zod';
import { anyOf, insertMany, refreshStatistics, replacing } from '../../platform/database/queries.ts';
import { conflict } from '../../platform/errors.ts';
import * as cells from '../../platform/imports/cells.ts';
import { counted, defineImporter, type ImportColumn, optional } from '../../platform/imports/importer.ts';
import { candidateKeyColumns, candidateMatcher, candidatesOf } from '../registration/index.ts';
import { markText, STATE_NAMES } from './marks.ts';
import { gradeScale, type Subject, subjectsOf } from './subjects.ts';

interface Entry {
  state: string;
  score: string | null;
  grade: string | null;
  text: string;
}

function markColumn({ name, kind, fullMarks }: Subject, grades: string[]): ImportColumn<Entry | undefined> {
  const labels = kind === 'pass' ? ['合格', '不合格'] : grades;
  const value =
    kind === 'marks'
      ? cells.decimal(0, Number(fullMarks))
      : cells.oneOf(Object.fromEntries(labels.map((label) => [label, [label]])));
  const read = (cell: string): Entry => {
    const state = Object.entries(STATE_NAMES).find(([, stateName]) => stateName === cell)?.[0];
    if (state) return { state, score: null, grade: null, text: cell };
    const text = value(cell);
    return { state: 'present', score: kind === 'marks' ? text : null, grade: kind === 'marks' ? null : text, text };
  };
  return optional(
    [name],
    read,
    `${kind === 'marks' ? `0 至 ${Number(fullMarks)}` : labels.join('、')}，或缺考、免考、违纪取消。空白表示不改动`,
  );
}

export const markImporter = defineImporter({
  path: '/years/:year/marks',
  title: '成绩',
  access: ['city'],
  options: z.object({}),
  cityOnly: true,
  async columns(ctx, { year }) {
    const [subjects, grades] = [await subjectsOf(ctx, year), await gradeScale.read(ctx, year)];
    if (subjects.length === 0) throw conflict('no-subjects', '请先设置科目，再导入成绩');
    const marks: Record<`subject${number}`, ImportColumn<Entry | undefined>> = Object.fromEntries(
      subjects.map((subject) => [`subject${subject.id}`, markColumn(subject, grades)]),
    );
    return { ...candidateKeyColumns, ...marks } as typeof candidateKeyColumns & typeof marks;
  },
  templateRows: (ctx, { year }) =>
    candidatesOf(ctx, year).select(['registrationNumber', 'candidate.name']).orderBy('registrationNumber').execute(),
  async plan(ctx, { year }, rows, findings) {
    const subjects = (await subjectsOf(ctx, year)).filter(({ id }) => findings.has(`subject${id}`));
    if (subjects.length === 0) findings.error(0, null, '没有哪一列的表头是本年度的科目');
    const matcher = await candidateMatcher(ctx, year, findings);
    const stored = await ctx.db
      .selectFrom('mark')
      .select(['candidateId', 'subjectId', markText.as('text')])
      .where(
        anyOf(
          'subjectId',
          subjects.map(({ id }) => id),
        ),
      )
      .execute();
    const before = new Map(stored.map((mark) => [`${mark.candidateId} ${mark.subjectId}`, mark.text]));
    const marks: (Omit<Entry, 'text'> & { candidateId: number; subjectId: number })[] = [];
    let replaced = 0;
    for (const row of rows) {
      const candidate = matcher.find(row);
      if (!candidate || !findings.once(row.row, matcher.key, candidate.id, `考生${candidate.name}`)) continue;
      for (const subject of subjects) {
        const entry = row[`subject${subject.id}`];
        const was = before.get(`${candidate.id} ${subject.id}`);
        if (!entry || entry.text === was) continue;
        if (was !== undefined) {
          findings.change(
            row.row,
            `${candidate.name}（${candidate.registrationNumber}）`,
            subject.name,
            was,
            entry.text,
          );
          replaced++;
        }
        marks.push({
          candidateId: candidate.id,
          subjectId: subject.id,
          state: entry.state,
          score: entry.score,
          grade: entry.grade,
        });
      }
    }
    return {
      summary: counted({
        '# 名考生': rows.length,
        '新增 # 项成绩': marks.length - replaced,
        '修改 # 项成绩': replaced,
      }),
      async apply() {
        await insertMany(ctx.db, 'mark', marks, replacing(['candidateId', 'subjectId'], ['state', 'score', 'grade']));
        await refreshStatistics(ctx.db, 'mark');
      },
    };
  },
});
