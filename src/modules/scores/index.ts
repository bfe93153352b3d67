import { ofYear } from '../../platform/access/records.ts';
import type { Module } from '../../platform/module.ts';
import { candidatesOf, countCandidates } from '../registration/index.ts';
import { markImporter } from './importer.ts';
import { scoreRoutes } from './routes.ts';
import { copySubjects } from './subjects.ts';

export {
  type ResultColumn,
  type ResultVersion,
  releasedPatterns,
  resultColumns,
  resultTags,
  resultValues,
  resultVersion,
} from './marks.ts';
export { rankOrder } from './order.ts';
export { applyBeihaiSubjects } from './subjects.ts';
export { markImporter, scoreRoutes };

export const scoresModule: Module = {
  name: 'scores',
  routes: scoreRoutes,
  records: { subjectId: ofYear('subject') },
  importers: [markImporter],
  constraints: { subject_name_taken: '本年度已有同名科目', mark_subject_id_fkey: '这个科目已有成绩，不能删除' },
  copyYear: copySubjects,
  async steps(ctx, year) {
    if (ctx.caller.role !== 'city') return [];
    const all = await countCandidates(ctx, year);
    const { marked } = await candidatesOf(ctx, year)
      .select((eb) => eb.fn.countAll<number>().as('marked'))
      .where((eb) => eb.exists(eb.selectFrom('mark').whereRef('mark.candidateId', '=', 'candidate.id')))
      .executeTakeFirstOrThrow();
    const state = all === 0 ? 'waiting' : marked < all ? 'open' : 'done';
    return [
      {
        order: 40,
        title: '成绩',
        state,
        detail: all === 0 ? '先要有考生' : `${all} 名考生中 ${marked} 名已有成绩`,
        page: 'marks',
      },
    ];
  },
};
