import { z } from 'zod';
import { STAFF_ROLES } from '../../platform/access/roles.ts';
import { containing, equalIfGiven } from '../../platform/database/queries.ts';
import { idInQuery } from '../../platform/http/fields.ts';
import { listRoutes } from '../../platform/http/list.ts';
import { route } from '../../platform/http/route.ts';
import { importRoutes } from '../../platform/imports/routes.ts';
import { planImporter } from './importer.ts';
import { batchesOf, deletePlan, plansOf, setSeats } from './plans.ts';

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
};
