import { z } from 'zod';
import { STAFF_ROLES } from '../../platform/access/roles.ts';
import { containing, equalIfGiven } from '../../platform/database/queries.ts';
import { idInQuery } from '../../platform/http/fields.ts';
import { listRoutes } from '../../platform/http/list.ts';
import { route } from '../../platform/http/route.ts';
import { importRoutes } from '../../platform/imports/routes.ts';
import { describeRules } from '../../rules/placement/describe-rules.ts';
import { planImporter } from './importer.ts';
import { batchesOf, deletePlan, plansOf, setSeats } from './plans.ts';
import { applyPreset, PRESETS, template } from './template.ts';

const presetKey = z.enum(Object.keys(PRESETS) as (keyof typeof PRESETS)[]);
const sentences = z.array(z.string());

export const planRoutes = {
  ...route('GET /years/:year/batches', {
    summary: '招生批次',
    access: STAFF_ROLES,
    response: z.array(z.object({ id: z.number(), name: z.string() })),
    handle: (ctx, { params }) => batchesOf(ctx, params.year),
  }),
  ...listRoutes('/years/:year/plans', {
    title: '招生计划',
    access: ['city'],
    filters: { batchId: idInQuery.optional() },
    select: (ctx, { params, query }) =>
      plansOf(ctx, params.year)
        .where(equalIfGiven('plan.batchId', query.batchId))
        .where(containing(query.search, ['school.name', 'junior.name', 'category.name', 'plan.programme'])),
    row: z.object({
      id: z.number(),
      batch: z.string(),
      category: z.string(),
      school: z.string(),
      programme: z.string(),
      fromSchool: z.string().nullable(),
      area: z.string(),
      seats: z.number(),
    }),
    columns: {
      批次: (row) => row.batch,
      招生种类: (row) => row.category,
      招生学校: (row) => row.school,
      专业: (row) => row.programme,
      生源初中: (row) => row.fromSchool,
      招生区域: (row) => row.area,
      计划数: (row) => row.seats,
    },
  }),
  ...importRoutes(planImporter),
  ...route('PUT /years/:year/plans/:planId', {
    summary: '调整计划数',
    access: ['city'],
    body: z.object({ seats: z.int().min(0).max(100_000) }),
    handle: (ctx, { params, body }) => setSeats(ctx, params.year, params.planId, body.seats),
  }),
  ...route('DELETE /years/:year/plans/:planId', {
    summary: '删除计划',
    access: ['city'],
    handle: (ctx, { params }) => deletePlan(ctx, params.year, params.planId),
  }),
  ...route('GET /years/:year/template', {
    summary: '本年度的投档规则',
    access: ['city'],
    response: z.object({
      presets: z.array(z.object({ key: presetKey, name: z.string() })),
      chosen: z.object({ name: z.string(), order: sentences, batches: sentences, conditions: sentences }).nullable(),
    }),
    async handle(ctx, { params }) {
      const chosen = await template.read(ctx, params.year);
      return {
        presets: presetKey.options.map((key) => ({ key, name: PRESETS[key].name })),
        chosen: chosen && { name: chosen.name, ...describeRules(chosen.rules) },
      };
    },
  }),
  ...route('POST /years/:year/template/preset', {
    summary: '选用一套预设的投档规则',
    access: ['city'],
    body: z.object({ preset: presetKey }),
    handle: (ctx, { params, body }) => applyPreset(ctx, params.year, body.preset),
  }),
};
