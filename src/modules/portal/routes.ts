import { sql } from 'kysely';
import { z } from 'zod';
import { inScope } from '../../platform/access/scope.ts';
import { created } from '../../platform/http/fields.ts';
import { route } from '../../platform/http/route.ts';
import { MEGABYTE } from '../../rules/sizes.ts';
import { deskBatches } from '../admission/index.ts';
import { categoriesOf } from '../plans/index.ts';
import { areScoresOut, listFields, publishList, withdrawList } from './lists.ts';
import {
  reviewFields,
  reviewSchoolPage,
  saveSchoolPage,
  schoolContent,
  schoolPageOf,
  seniorSchools,
} from './school-pages.ts';
import { saveSiteSettings, siteFields, siteSettings } from './settings.ts';
import { previewOf } from './site/frame.ts';
import { schoolView } from './site/schools.ts';
import { addAttachment, addPicture } from './uploads.ts';
import { reportVisits, visitReport } from './visits.ts';

const access = ['city'] as const;
const editors = ['city', 'senior'] as const;
const uploaded = z.object({ name: z.string(), url: z.string() });
const named = z.object({ id: z.number(), name: z.string() });
const pageState = named.extend({ state: z.string(), isPublic: z.boolean() });

export const officeRoutes = {
  ...route('GET /portal/settings', {
    summary: '查看网站设置',
    access,
    response: siteFields,
    handle: (ctx) => siteSettings.read(ctx, null),
  }),
  ...route('PUT /portal/settings', {
    summary: '修改网站设置',
    access,
    body: siteFields,
    handle: (ctx, { body }) => saveSiteSettings(ctx, body),
  }),
  ...route('POST /portal/pictures', {
    summary: '上传门户图片',
    access: editors,
    body: { maxBytes: 20 * MEGABYTE },
    response: uploaded,
    handle: (ctx, { body }) => addPicture(ctx, body),
  }),
  ...route('POST /portal/attachments', {
    summary: '上传门户附件',
    access,
    body: { maxBytes: 20 * MEGABYTE },
    response: uploaded,
    handle: (ctx, { body }) => addAttachment(ctx, body),
  }),
  ...route('GET /portal/visits', {
    summary: '查看访问统计',
    access,
    query: z.object({ days: z.coerce.number<number>().int().min(1).max(366).default(30) }),
    response: visitReport,
    handle: (ctx, { query }) => reportVisits(ctx, query.days),
  }),
  ...route('GET /portal/schools', {
    summary: '查询学校主页的状态',
    access: editors,
    response: z.array(pageState),
    handle: (ctx) =>
      seniorSchools(ctx)
        .select([sql<string>`coalesce(state, 'empty')`.as('state'), sql<boolean>`approved is not null`.as('isPublic')])
        .where(inScope(ctx, 'organisation.id'))
        .execute(),
  }),
  ...route('GET /portal/schools/:organisationId', {
    summary: '查看学校主页的草稿和预览',
    access: editors,
    response: pageState.extend({ revision: z.number(), note: z.string(), draft: schoolContent, html: z.string() }),
    async handle(ctx, { params }) {
      const page = await schoolPageOf(ctx, params.organisationId);
      return { ...page, ...(await previewOf(ctx, await schoolView(ctx, page, page.draft))) };
    },
  }),
  ...route('PUT /portal/schools/:organisationId', {
    summary: '保存或提交学校主页',
    access: ['senior'],
    body: z.object({ content: schoolContent, revision: z.int().min(0), submit: z.boolean() }),
    handle: (ctx, { params, body }) => saveSchoolPage(ctx, params.organisationId, body),
  }),
  ...route('POST /portal/schools/:organisationId/review', {
    summary: '审核学校主页',
    access,
    body: reviewFields,
    handle: (ctx, { params, body }) => reviewSchoolPage(ctx, params.organisationId, body),
  }),
  ...route('GET /years/:year/public-lists', {
    summary: '查询公示',
    access,
    response: z.object({
      finalBatches: z.array(named),
      categories: z.array(named),
      scoresOut: z.boolean(),
      lists: z.array(
        z.object({
          id: z.number(),
          title: z.string(),
          masksNames: z.boolean(),
          startsAt: z.date(),
          endsAt: z.date(),
          state: z.enum(['未开始', '公示中', '已结束']),
        }),
      ),
    }),
    async handle(ctx, { params: { year } }) {
      const lists = await ctx.db.selectFrom('publicList').selectAll().where('year', '=', year).orderBy('id').execute();
      const stateOf = ({ startsAt, endsAt }: (typeof lists)[number]): '未开始' | '公示中' | '已结束' => {
        if (ctx.now < startsAt) return '未开始';
        return ctx.now < endsAt ? '公示中' : '已结束';
      };
      return {
        finalBatches: (await deskBatches(ctx, year)).filter(({ finalAt }) => finalAt),
        categories: await categoriesOf(ctx, year),
        scoresOut: await areScoresOut(ctx, year),
        lists: lists.map((list) => ({ ...list, state: stateOf(list) })),
      };
    },
  }),
  ...route('POST /years/:year/public-lists', {
    summary: '发布公示',
    access,
    body: listFields,
    response: created,
    handle: async (ctx, { params, body }) => ({ id: await publishList(ctx, params.year, body) }),
  }),
  ...route('DELETE /years/:year/public-lists/:publicListId', {
    summary: '撤下公示',
    access,
    handle: (ctx, { params }) => withdrawList(ctx, params.publicListId),
  }),
};
