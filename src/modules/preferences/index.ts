import { OFFICE_ROLES } from '../../platform/access/roles.ts';
import { actsForCity, type Context } from '../../platform/context.ts';
import type { Module, YearStep } from '../../platform/module.ts';
import { sumOf } from '../../rules/sum.ts';
import { candidatesWithoutAccount } from '../accounts/index.ts';
import { batchesOf } from '../plans/index.ts';
import { candidatesOf } from '../registration/index.ts';
import { candidateRoutes } from './candidate-routes.ts';
import { cityRoutes, confirmationPrint } from './city-routes.ts';
import { fillingWindows } from './filling.ts';
import { preferenceImporter } from './importer.ts';
import { isFilled } from './lists.ts';
import { progressOf, progressRoutes, signOffPrint } from './progress.ts';
import { ownResetRequest, requireApproval, resetRoutes } from './resets.ts';
import { screenRoutes } from './screen.ts';
import { copyFillings } from './set-up.ts';
import { setUpRoutes } from './set-up-routes.ts';
import { snapshotJob } from './snapshots.ts';
import { statisticsPrint, statisticsRoutes } from './statistics.ts';
import { countWarnings, warningRoutes } from './warnings.ts';

export { type FillingWindow, fillingWindows, isFillingOpen, notice as fillingNotice } from './filling.ts';
export { type Choice, type PreferenceList, preferenceLists } from './lists.ts';
export { fillingFields, setFilling } from './set-up.ts';
export { takeSnapshot } from './snapshots.ts';
export { preferenceImporter };

export const preferenceRoutes = {
  ...candidateRoutes,
  ...setUpRoutes,
  ...progressRoutes,
  ...resetRoutes,
  ...cityRoutes,
  ...statisticsRoutes,
  ...warningRoutes,
  ...screenRoutes,
};

async function stepOf(ctx: Context, year: number): Promise<Pick<YearStep, 'state' | 'detail' | 'page'>> {
  const page = 'filling-progress';
  if ((await batchesOf(ctx, year)).length === 0) return { page, state: 'waiting', detail: '先要有招生计划' };
  const windows = await fillingWindows(ctx, year);
  const current = windows.find(({ state }) => state === 'open' || state === 'paused');
  if (current) {
    const schools = await progressOf(ctx, year, current.batchId);
    const sum = (key: 'filled' | 'expected'): number => sumOf(schools, (school) => school[key]);
    const warnings = actsForCity(ctx) ? await countWarnings(ctx, year) : 0;
    const detail = `${current.name}正在填报：${sum('expected')} 人中 ${sum('filled')} 人已填`;
    return { page, state: 'open', detail: warnings > 0 ? `${detail}；有 ${warnings} 条异常提醒` : detail };
  }
  const next = windows.find(({ state }) => state === 'upcoming');
  if (next) {
    const lacking = (await candidatesWithoutAccount(ctx, year)).length;
    return lacking > 0
      ? { page, state: 'open', detail: `${lacking} 名考生还没有登录码，请在${next.name}开始填报前发放` }
      : { page, state: 'waiting', detail: `${next.name}还没有开始填报` };
  }
  const { filled } = await candidatesOf(ctx, year)
    .select((eb) => eb.fn.countAll<number>().as('filled'))
    .where((eb) =>
      eb.exists(eb.selectFrom('preferenceList').whereRef('candidateId', '=', 'candidate.id').where(isFilled)),
    )
    .executeTakeFirstOrThrow();
  if (filled > 0) return { page, state: 'done', detail: `${filled} 名考生已有志愿` };
  return actsForCity(ctx)
    ? { page: 'fillings', state: 'open', detail: '请设置填报时间，或导入志愿' }
    : { page, state: 'waiting', detail: '市里还没有开放填报' };
}

export const preferencesModule: Module = {
  name: 'preferences',
  routes: preferenceRoutes,
  records: { resetRequestId: ownResetRequest },
  importers: [preferenceImporter],
  jobs: [snapshotJob, signOffPrint.job, confirmationPrint.job, statisticsPrint.job],
  constraints: { reset_request_one_waiting: '这名考生已有一项申请在等待审批' },
  beforeCandidateReset: requireApproval,
  copyYear: copyFillings,
  async steps(ctx, year) {
    if (!OFFICE_ROLES.some((role) => role === ctx.caller.role)) return [];
    return [{ order: 60, title: '志愿', ...(await stepOf(ctx, year)) }];
  },
};
