import { z } from 'zod';
import { insertMany, refreshStatistics } from '../../platform/database/queries.ts';
import * as cells from '../../platform/imports/cells.ts';
import { counted, defineImporter, optional, required } from '../../platform/imports/importer.ts';
import { birthDateOf, sexOf } from '../../rules/identity.ts';
import { splitTags } from '../../rules/placement/model.ts';
import { allOrganisations, organisationReader } from '../organisations/index.ts';

export const candidateImporter = defineImporter({
  path: '/years/:year/candidates',
  title: '考生',
  access: ['city'],
  options: z.object({}),
  columns: async (ctx) => ({
    registrationNumber: required(['报名号', '考生号', '考生'], cells.code, '本年度内不能重复，也是考生的登录账号'),
    name: required(['姓名', '考生姓名', '学生姓名'], cells.personName),
    school: required(
      ['学校', '初中', '毕业学校', '报名学校'],
      organisationReader(await allOrganisations(ctx), 'junior'),
      '初中的名称、简称或代码',
      (school) => school.name,
    ),
    className: optional(['班级', '班别'], cells.text(20)),
    idNumber: optional(['身份证号', '身份证号码', '证件号码'], cells.idNumber, '18 位；性别和出生日期由它得出'),
    studentNumber: optional(['学生编号', '学籍号', '全国学籍号'], cells.code),
    ticketNumber: optional(['准考证号', '考号'], cells.code),
    area: optional(['招生区域'], cells.text(30), '不填则取学校的招生区域'),
    tags: optional(['资格标记', '标记'], cells.text(100), '如“定向 专项”，用空格分开'),
  }),
  async plan(ctx, { year }, rows, findings) {
    const unique = { registrationNumber: '报名号', idNumber: '身份证号', ticketNumber: '准考证号' } as const;
    const keys = Object.keys(unique) as (keyof typeof unique)[];
    const existing = await ctx.db.selectFrom('candidate').select(keys).where('year', '=', year).execute();
    for (const key of keys) {
      const taken = new Set(existing.map((candidate) => candidate[key]));
      for (const row of rows) {
        const value = row[key];
        if (value && findings.once(row.row, key, value, unique[key]) && taken.has(value))
          findings.error(row.row, key, `本年度已有考生使用这个${unique[key]}`);
      }
    }
    const candidates = rows.map((row) => ({
      year,
      registrationNumber: row.registrationNumber,
      name: row.name,
      schoolId: row.school.id,
      className: row.className ?? '',
      idNumber: row.idNumber ?? null,
      sex: row.idNumber ? sexOf(row.idNumber) : null,
      birthDate: row.idNumber ? birthDateOf(row.idNumber) : null,
      studentNumber: row.studentNumber ?? null,
      ticketNumber: row.ticketNumber ?? null,
      area: row.area ?? '',
      tags: splitTags(row.tags ?? ''),
    }));
    return {
      summary: counted({ '新增 # 名考生': rows.length, '涉及 # 所初中': new Set(rows.map((row) => row.school)).size }),
      async apply() {
        await insertMany(ctx.db, 'candidate', candidates);
        await refreshStatistics(ctx.db, 'candidate');
      },
    };
  },
});
