import { sql } from 'kysely';
import { z } from 'zod';
import { containing, equalIfGiven } from '../../platform/database/queries.ts';
import { idInQuery } from '../../platform/http/fields.ts';
import { listRoutes } from '../../platform/http/list.ts';
import { importRoutes } from '../../platform/imports/routes.ts';
import { candidatesOf } from '../registration/index.ts';
import { preferenceImporter } from './importer.ts';

const choiceNames = sql<string[]>`array(
  select concat(chosen.choice, '. ', senior.name, '·' || nullif(chosen.programme, ''), '（' || category.name || '）')
  from jsonb_to_recordset(preference_list.choices) as chosen(choice int, "schoolId" int, programme text, "categoryId" int)
  join organisation senior on senior.id = chosen."schoolId"
  left join category on category.id = chosen."categoryId"
  order by chosen.choice)`;

export const preferenceRoutes = {
  ...listRoutes('/years/:year/preferences', {
    title: '志愿明细',
    access: ['city'],
    secret: true,
    filters: { batchId: idInQuery.optional() },
    select: (ctx, { params, query }) =>
      candidatesOf(ctx, params.year)
        .innerJoin('preferenceList', 'preferenceList.candidateId', 'candidate.id')
        .innerJoin('batch', 'batch.id', 'preferenceList.batchId')
        .select([
          'registrationNumber',
          'candidate.name',
          'school.name as school',
          'batch.name as batch',
          choiceNames.as('choices'),
        ])
        .where(equalIfGiven('batchId', query.batchId))
        .where(containing(query.search, ['candidate.name', 'registrationNumber', 'ticketNumber']))
        .orderBy('registrationNumber')
        .orderBy('batch.position'),
    row: z.object({
      registrationNumber: z.string(),
      name: z.string(),
      school: z.string(),
      batch: z.string(),
      choices: z.array(z.string()),
    }),
    columns: {
      报名号: (row) => row.registrationNumber,
      姓名: (row) => row.name,
      初中: (row) => row.school,
      批次: (row) => row.batch,
      所填志愿: (row) => row.choices.join('；'),
    },
  }),
  ...importRoutes(preferenceImporter),
};
