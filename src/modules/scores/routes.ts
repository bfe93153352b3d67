import { sql } from 'kysely';
import { z } from 'zod';
import { containing, equalIfGiven } from '../../platform/database/queries.ts';
import { idInQuery } from '../../platform/http/fields.ts';
import { listRoutes } from '../../platform/http/list.ts';
import { route } from '../../platform/http/route.ts';
import { importRoutes } from '../../platform/imports/routes.ts';
import { candidatesOf } from '../registration/index.ts';
import { markImporter } from './importer.ts';
import { markText } from './marks.ts';
import { addSubject, applyBeihaiSubjects, deleteSubject, subjectFields, subjectsOf } from './subjects.ts';

const marksBySubject = sql<
  Record<string, string>
>`(select coalesce(jsonb_object_agg(subject_id, ${markText}), '{}') from mark where candidate_id = candidate.id)`;

export const scoreRoutes = {
  ...route('GET /years/:year/subjects', {
    summary: '科目',
    access: ['city'],
    response: z.array(
      z.object({
        id: z.number(),
        name: z.string(),
        kind: z.enum(['marks', 'grade', 'pass']),
        fullMarks: z.string().nullable(),
      }),
    ),
    handle: (ctx, { params }) => subjectsOf(ctx, params.year),
  }),
  ...route('POST /years/:year/subjects', {
    summary: '新增科目',
    access: ['city'],
    body: subjectFields,
    handle: (ctx, { params, body }) => addSubject(ctx, params.year, body),
  }),
  ...route('POST /years/:year/subjects/preset', {
    summary: '套用北海的科目',
    access: ['city'],
    handle: (ctx, { params }) => applyBeihaiSubjects(ctx, params.year),
  }),
  ...route('DELETE /years/:year/subjects/:subjectId', {
    summary: '删除科目',
    access: ['city'],
    handle: (ctx, { params }) => deleteSubject(ctx, params.subjectId),
  }),
  ...listRoutes('/years/:year/marks', {
    title: '成绩',
    access: ['city'],
    secret: true,
    filters: { schoolId: idInQuery.optional() },
    select: (ctx, { params, query }) =>
      candidatesOf(ctx, params.year)
        .select([
          'candidate.id',
          'registrationNumber',
          'candidate.name',
          'school.name as school',
          marksBySubject.as('marks'),
        ])
        .where(equalIfGiven('schoolId', query.schoolId))
        .where(containing(query.search, ['candidate.name', 'registrationNumber', 'ticketNumber']))
        .orderBy('registrationNumber'),
    row: z.object({
      id: z.number(),
      registrationNumber: z.string(),
      name: z.string(),
      school: z.string(),
      marks: z.record(z.string(), z.string()),
    }),
    columns: async (ctx, { params }) => ({
      报名号: (row) => row.registrationNumber,
      姓名: (row) => row.name,
      学校: (row) => row.school,
      ...Object.fromEntries(
        (await subjectsOf(ctx, params.year)).map(({ id, name }) => [
          name,
          (row: { marks: Record<string, string> }) => row.marks[id],
        ]),
      ),
    }),
  }),
  ...importRoutes(markImporter),
};
