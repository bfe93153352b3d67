import { z } from 'zod';
import { ROLES, type Role } from '../../platform/access/roles.ts';
import { endSession, SESSION_COOKIE } from '../../platform/access/sessions.ts';
import { text } from '../../platform/http/fields.ts';
import { type Call, route } from '../../platform/http/route.ts';
import { theCity } from '../organisations/index.ts';
import { setUpCity } from './first-administrator.ts';
import { newPassword } from './passwords.ts';
import { changePassword, signIn } from './sign-in.ts';
import { staffUsername } from './staff-accounts.ts';

const COOKIE = { path: '/', httpOnly: true, sameSite: 'lax', secure: 'auto' } as const;
const anyPassword = z.string().min(1, '请输入密码').max(128);
const signedIn = z.object({ signedIn: z.boolean() });

function remember({ reply }: Call, token: string): z.input<typeof signedIn> {
  reply.setCookie(SESSION_COOKIE, token, COOKIE);
  return { signedIn: true };
}

export const sessionRoutes = {
  ...route('GET /city', {
    summary: '城市名称；系统尚未初始化时为 null',
    access: 'public',
    response: z.object({ name: z.string().nullable() }),
    handle: async (ctx) => ({ name: (await theCity(ctx))?.name ?? null }),
  }),
  ...route('POST /setup', {
    summary: '用初始化码建立城市和第一个管理员',
    access: 'public',
    body: z.object({
      code: text(40),
      cityName: text(30),
      username: staffUsername,
      displayName: text(30),
      password: newPassword,
    }),
    response: signedIn,
    serve: async (call, { body }) => remember(call, await call.transact((ctx) => setUpCity(ctx, body))),
  }),
  ...route('POST /session', {
    summary: '登录',
    access: 'public',
    body: z.object({ username: text(60).normalize('NFKC').toLowerCase(), password: anyPassword }),
    response: signedIn,
    serve: async (call, { body }) => remember(call, await signIn(call, body.username, body.password)),
  }),
  ...route('GET /session', {
    summary: '当前登录的账号',
    access: ROLES,
    beforePasswordChange: true,
    response: z.object({
      username: z.string(),
      displayName: z.string(),
      role: z.enum(ROLES),
      organisationId: z.number().nullable(),
      organisation: z.string().nullable(),
      mustChangePassword: z.boolean(),
    }),
    handle: ({ db, caller }) =>
      db
        .selectFrom('account')
        .leftJoin('organisation', 'organisation.id', 'account.organisationId')
        .select([
          'username',
          'displayName',
          'role',
          'organisationId',
          'organisation.name as organisation',
          'mustChangePassword',
        ])
        .$narrowType<{ role: Role }>()
        .where('account.id', '=', caller.accountId)
        .executeTakeFirstOrThrow(),
  }),
  ...route('DELETE /session', {
    summary: '退出登录',
    access: ROLES,
    beforePasswordChange: true,
    async serve({ request, reply, transact }) {
      await transact((ctx) => endSession(ctx, request.cookies[SESSION_COOKIE]!));
      reply.clearCookie(SESSION_COOKIE, COOKIE);
    },
  }),
  ...route('PUT /session/password', {
    summary: '修改本人的密码',
    access: ROLES,
    beforePasswordChange: true,
    body: z.object({ current: anyPassword, next: newPassword }),
    response: signedIn,
    serve: async (call, { body }) => remember(call, await changePassword(call, body.current, body.next)),
  }),
};
