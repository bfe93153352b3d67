import { audit } from '../../platform/audit.ts';
import type { Context } from '../../platform/context.ts';
import { conflict } from '../../platform/errors.ts';
import type { BatchRule, OrderStep } from '../../rules/placement/rules-schema.ts';
import { batchesOf, type Category, type CategoryKind, categoriesOf, plansOf } from '../plans/index.ts';
import { type ResultColumn, rankOrder, resultColumns } from '../scores/index.ts';
import { batchRules } from './template.ts';

interface Preset {
  name: string;
  method: BatchRule['method'];
  /** The order in which a school's categories are tried. */
  kinds: CategoryKind[];
  order(results: { total: OrderStep[]; totalGrade: OrderStep[]; graded: string[] }): OrderStep[];
}

const RESERVED_FIRST: CategoryKind[] = ['talent', 'quota', 'support', 'open'];
const TAGS: Partial<Record<CategoryKind, string>> = { quota: '定向', support: '专项' };

export const PRESETS = {
  beihai: {
    name: '北海：按等级组合，定向生在前',
    method: 'parallel',
    kinds: RESERVED_FIRST,
    order: ({ total, totalGrade, graded }) =>
      graded.length ? [...totalGrade, { gradeCounts: graded }, ...graded.map((grade) => ({ grade })), ...total] : [],
  },
  nanning: {
    name: '南宁：按等级组合，统招生在前',
    method: 'parallel',
    kinds: ['talent', 'open', 'quota', 'support'],
    order: ({ totalGrade, graded }) =>
      graded.length ? [...totalGrade, { gradeCounts: graded }, { bestSubjects: graded }] : [],
  },
  parallel: { name: '平行志愿：按总分', method: 'parallel', kinds: RESERVED_FIRST, order: ({ total }) => total },
  sequential: {
    name: '顺序志愿：志愿优先，再按总分',
    method: 'sequential',
    kinds: RESERVED_FIRST,
    order: ({ total }) => total,
  },
} satisfies Record<string, Preset>;

function orderFor(preset: Preset, columns: ResultColumn[]): OrderStep[] {
  const named = (scale: ResultColumn['scale'], isTotal: boolean): string[] =>
    columns.filter((one) => one.scale === scale && one.isTotal === isTotal).map(({ name }) => name);
  const order = preset.order({
    total: named('marks', true)
      .slice(0, 1)
      .map((score) => ({ score })),
    totalGrade: named('grade', true)
      .slice(0, 1)
      .map((grade) => ({ grade })),
    graded: named('grade', false),
  });
  if (order.length === 0)
    throw conflict('missing-subjects', '这套规则要用到总分或各科等级，本年度的科目里还没有，请先设置科目');
  return order;
}

/** Fits a preset to the year's own subjects, batches and categories. */
export async function applyPreset(ctx: Context, year: number, key: keyof typeof PRESETS): Promise<void> {
  const preset: Preset = PRESETS[key];
  const [plans, categories] = [await plansOf(ctx, year).execute(), await categoriesOf(ctx, year)];
  if (plans.length === 0) throw conflict('no-plans', '请先导入招生计划，规则要按其中的批次和招生种类生成');
  const offered = (await batchesOf(ctx, year))
    .map(({ id, name }) => ({
      name,
      categories: categories.filter((one) => plans.some((plan) => plan.batchId === id && plan.categoryId === one.id)),
    }))
    .filter((batch) => batch.categories.length > 0);
  const batches = offered.map((batch, at): BatchRule => {
    const [unusedTo] = offered
      .slice(at + 1)
      .flatMap((later) =>
        later.categories
          .filter(({ kind }) => kind === 'open')
          .map(({ name }) => ({ batch: later.name, category: name })),
      );
    const tried = batch.categories.toSorted(
      (a: Category, b: Category) => preset.kinds.indexOf(a.kind) - preset.kinds.indexOf(b.kind),
    );
    return {
      name: batch.name,
      method: preset.method,
      ties: 'admit-all',
      categories: tried.map(({ name, kind }) => ({
        name,
        needsTag: TAGS[kind],
        unusedTo: kind === 'open' ? undefined : unusedTo,
      })),
    };
  });
  await rankOrder.write(ctx, year, orderFor(preset, (await resultColumns(ctx, year)).columns));
  await batchRules.write(ctx, year, batches);
  await audit(ctx, { action: '设置投档规则', summary: `选用规则：${preset.name}`, year });
}
