import { z } from 'zod';
import { ROLE_NAMES, STAFF_ROLES, type StaffRole } from '../../platform/access/roles.ts';
import { containing, equalIfGiven } from '../../platform/database/queries.ts';
import { id, text } from '../../platform/http/fields.ts';
import { listRoutes } from '../../platform/http/list.ts';
import { route } from '../../platform/http/route.ts';
import { sessionRoutes } from './session-routes.ts';
import {
  createStaffAccount,
  managedAccounts,
  resetStaffPassword,
  setDisabled,
  staffUsername,
} from './staff-accounts.ts';

const MANAGERS = ['city', 'county'] as const;
export const credentials = z.object({ username: z.string(), password: z.string() });

export const accountRoutes = {
  ...sessionRoutes,
  ...listRoutes('/accounts', {
    title: '工作人员账号',
    access: MANAGERS,
    filters: { role: z.enum(STAFF_ROLES).optional() },
    select: (ctx, { query }) =>
      managedAccounts(ctx)
        .select([
          'account.id',
          'username',
          'displayName',
          'role',
          'organisation.name as organisation',
          'mustChangePassword',
          'disabledAt',
        ])
        .$narrowType<{ role: StaffRole }>()
        .where(equalIfGiven('role', query.role))
        .where(containing(query.search, ['username', 'displayName', 'organisation.name']))
        .orderBy('role')
        .orderBy('organisation.code')
        .orderBy('username'),
    row: z.object({
      id: z.number(),
      username: z.string(),
      displayName: z.string(),
      role: z.enum(STAFF_ROLES),
      organisation: z.string(),
      mustChangePassword: z.boolean(),
      disabledAt: z.date().nullable(),
    }),
    columns: {
      账号: (row) => row.username,
      姓名: (row) => row.displayName,
      角色: (row) => ROLE_NAMES[row.role],
      单位: (row) => row.organisation,
      已设置密码: (row) => !row.mustChangePassword,
      停用时间: (row) => row.disabledAt,
    },
  }),
  ...route('POST /accounts', {
    summary: '新建工作人员账号，得到一次性登录码',
    access: MANAGERS,
    body: z.object({ username: staffUsername, displayName: text(30), organisationId: id }),
    response: credentials,
    handle: (ctx, { body }) => createStaffAccount(ctx, body),
  }),
  ...route('POST /accounts/:accountId/reset', {
    summary: '重置工作人员的密码',
    access: MANAGERS,
    response: credentials,
    handle: (ctx, { params }) => resetStaffPassword(ctx, params.accountId),
  }),
  ...route('PUT /accounts/:accountId/disabled', {
    summary: '停用或启用账号',
    access: MANAGERS,
    body: z.object({ disabled: z.boolean() }),
    handle: (ctx, { params, body }) => setDisabled(ctx, params.accountId, body.disabled),
  }),
};
