import { z } from 'zod';
import { ROLE_NAMES, type StaffRole } from '../../platform/access/roles.ts';
import { inScope } from '../../platform/access/scope.ts';
import { endSessionsOf } from '../../platform/access/sessions.ts';
import { audit } from '../../platform/audit.ts';
import { actsForCity, type Context } from '../../platform/context.ts';
import { lock } from '../../platform/database/queries.ts';
import { conflict, forbidden, notFound } from '../../platform/errors.ts';
import { notify } from '../../platform/inbox.ts';
import { findOrganisation } from '../organisations/index.ts';
import { issueCode } from './passwords.ts';

/** It starts with a letter, so that it can never be a candidate's number. */
export const staffUsername = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[a-z][a-z0-9._-]{2,39}$/, '账号为 3 至 40 位字母或数字，以字母开头');

export interface Credentials {
  username: string;
  password: string;
}

/** `ready` is for the demo, whose random passwords need no replacing. */
export interface IssueOptions {
  ready?: boolean;
}

/** The staff accounts below the caller. The city, with nobody above it, also manages its own. */
export function managedAccounts(ctx: Context) {
  return ctx.db
    .selectFrom('account')
    .innerJoin('organisation', 'organisation.id', 'account.organisationId')
    .where(inScope(ctx, 'account.organisationId'))
    .$if(!actsForCity(ctx), (query) => query.where('account.organisationId', '<>', ctx.caller.organisationId));
}

export async function createStaffAccount(
  ctx: Context,
  fields: { username: string; displayName: string; organisationId: number },
  { ready = false }: IssueOptions = {},
): Promise<Credentials> {
  const organisation = await findOrganisation(ctx, fields.organisationId);
  if (!organisation) throw notFound('单位');
  if (organisation.id === ctx.caller.organisationId && !actsForCity(ctx)) throw forbidden('本级的账号由上级管理员建立');
  const role: StaffRole = organisation.kind;
  const { code, hash } = issueCode();
  await ctx.db
    .insertInto('account')
    .values({ ...fields, role, passwordHash: hash, mustChangePassword: !ready, passwordSetAt: ctx.now })
    .execute();
  await audit(ctx, {
    action: '新建账号',
    summary: `为${organisation.name}新建${ROLE_NAMES[role]}账号 ${fields.username}（${fields.displayName}）`,
  });
  return { username: fields.username, password: code };
}

export async function resetStaffPassword(ctx: Context, accountId: number): Promise<Credentials> {
  if (accountId === ctx.caller.accountId) throw conflict('own-account', '本人的密码请用“修改密码”');
  const { code, hash } = issueCode();
  const { username } = await ctx.db
    .updateTable('account')
    .set({ passwordHash: hash, mustChangePassword: true, passwordSetAt: ctx.now, failedAttempts: 0 })
    .where('id', '=', accountId)
    .returning('username')
    .executeTakeFirstOrThrow();
  await endSessionsOf(ctx, [accountId]);
  await audit(ctx, { action: '重置密码', summary: `重置账号 ${username} 的密码` });
  await notify(
    ctx,
    { accountIds: [accountId] },
    { kind: 'password-reset', title: '密码被重置', body: `${ctx.caller.name}重置了您的密码。` },
  );
  return { username, password: code };
}

export async function setDisabled(ctx: Context, accountId: number, disabled: boolean): Promise<void> {
  if (accountId === ctx.caller.accountId) throw conflict('own-account', '不能停用自己的账号');
  // Two administrators who disable each other at once must not leave the city with none.
  await lock(ctx.db, 'disable account');
  const own = await ctx.db
    .selectFrom('account')
    .select('disabledAt')
    .where('id', '=', ctx.caller.accountId)
    .executeTakeFirst();
  if (own?.disabledAt) throw forbidden('您的账号已停用');
  const { username } = await ctx.db
    .updateTable('account')
    .set({ disabledAt: disabled ? ctx.now : null })
    .where('id', '=', accountId)
    .returning('username')
    .executeTakeFirstOrThrow();
  if (disabled) await endSessionsOf(ctx, [accountId]);
  const action = disabled ? '停用账号' : '启用账号';
  await audit(ctx, { action, summary: `${action} ${username}` });
}
