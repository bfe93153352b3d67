import { ofYear } from '../../platform/access/records.ts';
import { OFFICE_ROLES } from '../../platform/access/roles.ts';
import type { Context } from '../../platform/context.ts';
import type { Module, YearStep } from '../../platform/module.ts';
import { sumOf } from '../../rules/sum.ts';
import { countCandidates } from '../registration/index.ts';
import { bonusImporter } from './bonus-importer.ts';
import { candidateScoreRoutes } from './candidate-routes.ts';
import { entryRoutes } from './entry-routes.ts';
import { markImporter } from './importer.ts';
import { auditBoard } from './mark-audit.ts';
import { releaseRoutes } from './release-routes.ts';
import { releaseNoticeJob } from './releases.ts';
import { resultVersion } from './results.ts';
import { bonusPrint, schoolResultPrint } from './rosters.ts';
import { setupRoutes } from './setup-routes.ts';
import { copySetup } from './subjects.ts';
import { synthesisJob } from './synthesis.ts';
import { synthesisRoutes } from './synthesis-routes.ts';

export { PRIORITY_TAG, type ResultColumn, STATE_NAMES } from '../../rules/scores/model.ts';
export { type BonusDecision, bonusItemsOf, decideBonuses, saveBonusItem } from './bonuses.ts';
export { conversionField } from './conversion-field.ts';
export { auditMarks } from './mark-audit.ts';
export { correctMark, type MarkEntry, writeMarks } from './marks.ts';
export { rankOrder } from './order.ts';
export { applyBeihaiSubjects } from './preset.ts';
export { type PatternCount, type PublicBandTable, releasedBands, releasedPatternTable } from './published.ts';
export { releaseScores } from './releases.ts';
export {
  type ResultVersion,
  releasedPatterns,
  resultColumns,
  resultTags,
  resultValues,
  resultVersion,
} from './results.ts';
export { lockScores, type Subject, subjectsOf } from './subjects.ts';
export { runSynthesis } from './synthesis.ts';

export const scoreRoutes = {
  ...setupRoutes,
  ...entryRoutes,
  ...synthesisRoutes,
  ...releaseRoutes,
  ...candidateScoreRoutes,
};

async function progressOf(ctx: Context, year: number): Promise<Pick<YearStep, 'state' | 'detail' | 'page'>> {
  const isCity = ctx.caller.role === 'city';
  const version = await resultVersion(ctx, year);
  if (isCity && version?.stale) return { state: 'open', detail: '合成之后有改动，须重新合成和发布', page: 'synthesis' };
  if (version?.released) return { state: 'done', detail: '成绩已发布', page: 'marks' };
  if (isCity && version) return { state: 'open', detail: '已合成，尚未发布', page: 'synthesis' };
  if ((await countCandidates(ctx, year)) === 0) return { state: 'waiting', detail: '先要有考生', page: 'marks' };
  const board = await auditBoard(ctx, year);
  if (board.length === 0)
    return { state: isCity ? 'open' : 'waiting', detail: '市里还没有设置科目', page: isCity ? 'subjects' : 'marks' };
  const sum = (key: 'expected' | 'entered'): number => sumOf(board, (cell) => cell[key]);
  return { state: 'open', detail: `应录 ${sum('expected')} 项，已录 ${sum('entered')} 项`, page: 'marks' };
}

export const scoresModule: Module = {
  name: 'scores',
  routes: scoreRoutes,
  records: { subjectId: ofYear('subject'), bonusItemId: ofYear('bonusItem'), scoreReleaseId: ofYear('scoreRelease') },
  importers: [markImporter, bonusImporter],
  jobs: [synthesisJob, releaseNoticeJob, schoolResultPrint.job, bonusPrint.job],
  constraints: {
    subject_name_taken: '本年度已有同名科目',
    mark_subject_id_fkey: '这个科目已有成绩，不能删除',
    mark_audited: '成绩已审核，须由市里撤销审核后才能修改',
    bonus_item_id_fkey: '已有考生申报或享受这个项目，不能删除',
  },
  copyYear: copySetup,
  steps: async (ctx, year) =>
    OFFICE_ROLES.some((role) => role === ctx.caller.role)
      ? [{ order: 40, title: '成绩', ...(await progressOf(ctx, year)) }]
      : [],
};
