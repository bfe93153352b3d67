import { z } from 'zod';
import { OFFICE_ROLES } from '../../platform/access/roles.ts';
import { self } from '../../platform/context.ts';
import { containing, equalIfGiven } from '../../platform/database/queries.ts';
import { conflict, notFound } from '../../platform/errors.ts';
import { idInQuery } from '../../platform/http/fields.ts';
import { exportSheets, listRoutes, sheetOf } from '../../platform/http/list.ts';
import { route } from '../../platform/http/route.ts';
import { importRoutes } from '../../platform/imports/routes.ts';
import { type CandidateCode, candidatesWithoutAccount, credentials, issueCandidateCodes } from '../accounts/index.ts';
import { candidateArea, candidatesOf, maskIdNumber } from './candidates.ts';
import { candidateImporter } from './importer.ts';

const identity = {
  registrationNumber: z.string(),
  ticketNumber: z.string().nullable(),
  name: z.string(),
  school: z.string(),
  className: z.string(),
};

export const registrationRoutes = {
  ...listRoutes('/years/:year/candidates', {
    title: '考生',
    access: OFFICE_ROLES,
    filters: { schoolId: idInQuery.optional() },
    select: (ctx, { params, query }) =>
      candidatesOf(ctx, params.year)
        .select([
          'candidate.id',
          'registrationNumber',
          'ticketNumber',
          'studentNumber',
          'candidate.name',
          'idNumber',
          'className',
          'tags',
        ])
        .select(['school.name as school', candidateArea.as('area')])
        .where(equalIfGiven('schoolId', query.schoolId))
        .where(containing(query.search, ['candidate.name', 'registrationNumber', 'ticketNumber']))
        .orderBy('registrationNumber'),
    row: z.object({
      ...identity,
      id: z.number(),
      idNumber: z.string().nullable(),
      area: z.string(),
      tags: z.array(z.string()),
    }),
    show: (row) => ({ ...row, idNumber: maskIdNumber(row.idNumber) }),
    columns: {
      报名号: (row) => row.registrationNumber,
      姓名: (row) => row.name,
      学校: (row) => row.school,
      班级: (row) => row.className,
      身份证号: (row) => row.idNumber,
      学生编号: (row) => row.studentNumber,
      准考证号: (row) => row.ticketNumber,
      招生区域: (row) => row.area,
      资格标记: (row) => row.tags.join(' '),
    },
  }),
  ...importRoutes(candidateImporter),
  ...route('POST /years/:year/candidate-codes', {
    summary: '为还没有账号的考生发放登录码',
    access: OFFICE_ROLES,
    response: 'file',
    async handle(ctx, { params: { year } }) {
      const codes = await issueCandidateCodes(ctx, await candidatesWithoutAccount(ctx, year));
      if (codes.length === 0) throw conflict('no-new-accounts', '没有需要发放登录码的考生。忘记密码的考生请单独重置');
      const columns = {
        学校: 'school',
        班级: 'className',
        姓名: 'name',
        账号: 'username',
        登录码: 'password',
      } as const;
      const cells = Object.entries(columns).map(([header, key]) => [header, (code: CandidateCode) => code[key]]);
      return exportSheets(ctx, { title: '考生登录码', year }, [sheetOf('登录码', Object.fromEntries(cells), codes)]);
    },
  }),
  ...route('POST /years/:year/candidates/:candidateId/code', {
    summary: '重置一名考生的密码',
    access: OFFICE_ROLES,
    response: credentials,
    async handle(ctx, { params }) {
      const [code] = await issueCandidateCodes(ctx, [params.candidateId]);
      if (!code) throw notFound('考生');
      return code;
    },
  }),
  ...route('GET /me', {
    summary: '考生本人的基本信息',
    access: ['candidate'],
    response: z.object({ ...identity, year: z.number() }),
    handle: (ctx) =>
      candidatesOf(ctx, self(ctx).year)
        .select(['year', 'registrationNumber', 'ticketNumber', 'candidate.name', 'className', 'school.name as school'])
        .executeTakeFirstOrThrow(),
  }),
};
