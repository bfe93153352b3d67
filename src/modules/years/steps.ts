import type { Context } from '../../platform/context.ts';
import { STEP_ORDER, type YearStep } from '../../platform/module.ts';
import { currentYear } from './years.ts';

/** Schools and the portal open on the current year, so work in a later one would pass them by. */
export async function currentYearSteps(ctx: Context, year: number): Promise<YearStep[]> {
  const current = await currentYear(ctx);
  if (ctx.caller.role !== 'city' || !current || year <= current) return [];
  const detail = `学校登录后和门户上仍是 ${current} 年。开始办理 ${year} 年时，请把它设为当前年度`;
  const order = STEP_ORDER.currentYear;
  return [{ order, neededUntil: STEP_ORDER.registration, title: '当前年度', state: 'open', detail, page: 'years' }];
}

/** Every module's steps in order. The next one is the first that is open and that the year has not left behind. */
export async function yearSteps(ctx: Context, year: number): Promise<(YearStep & { isNext: boolean })[]> {
  const steps: YearStep[] = [];
  for (const module of ctx.modules) steps.push(...((await module.steps?.(ctx, year)) ?? []));
  steps.sort((a, b) => a.order - b.order);
  const done = steps.filter(({ state }) => state === 'done').map(({ order }) => order);
  const next =
    steps.find(({ isUrgent }) => isUrgent) ??
    steps.find(({ state, neededUntil }) => state === 'open' && !(neededUntil && done.includes(neededUntil)));
  return steps.map((step) => ({ ...step, isNext: step === next }));
}
