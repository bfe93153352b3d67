import { endSessionsOf, findCaller, startSession } from '../../platform/access/sessions.ts';
import { audit } from '../../platform/audit.ts';
import { MINUTE } from '../../platform/clock.ts';
import type { Context } from '../../platform/context.ts';
import { invalid, Problem, tryAgain } from '../../platform/errors.ts';
import { type Call, perServer } from '../../platform/http/route.ts';
import { limiter, yieldToRush } from '../../platform/queues.ts';
import { hashPassword, passwordMatches } from './passwords.ts';

export const MAX_FAILURES = 10;
export const LOCK_TIME = 15 * MINUTE;

/** Sign-ins wait in one line, so that a storm of them leaves the database to those who are signed in already. */
const turns = perServer(() => limiter(4, 1000));
/** A sign-in is told to try again once it has waited this long, in all its lines together. */
export const SIGN_IN_PATIENCE = 2000;
/** Less for the first line: in a storm its head has always waited the longest, and needs time left to finish. */
const FIRST_LINE_PATIENCE = 750;

interface Attempts {
  failedAttempts: number;
  lastFailedAt: Date | null;
}

function recentFailures({ failedAttempts, lastFailedAt }: Attempts, now: Date): number {
  return lastFailedAt && now.getTime() - lastFailedAt.getTime() < LOCK_TIME ? failedAttempts : 0;
}

function refuseIfLocked(account: Attempts, now: Date): void {
  if (recentFailures(account, now) < MAX_FAILURES) return;
  const seconds = Math.ceil((account.lastFailedAt!.getTime() + LOCK_TIME - now.getTime()) / 1000);
  throw tryAgain(
    'account-locked',
    `密码连续输错，请 ${Math.ceil(seconds / 60)} 分钟后再试，或请上级管理员重置密码`,
    seconds,
  );
}

/**
 * Checks a password outside any transaction, then counts the attempt under the account's lock, so that guesses sent
 * together get no more answers than guesses sent one by one. Gives null for a wrong password.
 */
async function withPassword<T>(
  call: Call,
  who: { username: string } | { id: number },
  password: string,
  then: (ctx: Context, accountId: number) => Promise<T>,
  deadline?: number,
): Promise<T | null> {
  const known = await call.transact(
    ({ db }) =>
      db
        .selectFrom('account')
        .selectAll()
        .where((eb) => eb.and(who))
        .executeTakeFirst(),
    deadline,
  );
  if (known) refuseIfLocked(known, call.now);
  const matches = await passwordMatches(known?.passwordHash, password, deadline);
  if (!known) return null;
  return call.transact(async (ctx) => {
    const account = await ctx.db
      .selectFrom('account')
      .selectAll()
      .where('id', '=', known.id)
      .forNoKeyUpdate()
      .executeTakeFirstOrThrow();
    refuseIfLocked(account, ctx.now);
    const update = ctx.db.updateTable('account').where('id', '=', account.id);
    if (matches && account.passwordHash === known.passwordHash) {
      if (account.failedAttempts > 0) await update.set({ failedAttempts: 0 }).execute();
      return then(ctx, account.id);
    }
    await update.set({ failedAttempts: recentFailures(account, ctx.now) + 1, lastFailedAt: ctx.now }).execute();
    await audit(ctx, {
      action: '登录失败',
      summary: `账号 ${account.username} 的密码输入错误`,
      candidateId: account.candidateId,
    });
    return null;
  }, deadline);
}

/** Gives the new session's token. */
export function signIn(call: Call, username: string, password: string): Promise<string> {
  const arrived = performance.now();
  return turns(call)(async () => {
    await yieldToRush();
    return openSession(call, username, password, arrived + SIGN_IN_PATIENCE);
  }, arrived + FIRST_LINE_PATIENCE);
}

async function openSession(call: Call, username: string, password: string, deadline: number): Promise<string> {
  const token = await withPassword(
    call,
    { username },
    password,
    async (ctx, accountId) => {
      const caller = await findCaller(ctx.db, accountId, ctx.caller.address);
      if (!caller) throw new Problem(401, 'account-disabled', '账号已停用，请联系上级管理员');
      await audit({ ...ctx, caller }, { action: '登录', summary: '登录系统' });
      return startSession(ctx, accountId);
    },
    deadline,
  );
  if (!token) throw new Problem(401, 'wrong-credentials', '账号或密码不正确');
  return token;
}

/** Ends every session of the account, and gives the token of a new one. */
export async function changePassword(call: Call, current: string, next: string): Promise<string> {
  if (current === next) throw invalid('same-password', '新密码不能与原密码相同');
  const passwordHash = await hashPassword(next);
  const token = await withPassword(call, { id: call.caller.accountId! }, current, async (ctx, accountId) => {
    await refuseGuessable(ctx, accountId, next);
    await ctx.db
      .updateTable('account')
      .set({ passwordHash, mustChangePassword: false, passwordSetAt: ctx.now })
      .where('id', '=', accountId)
      .execute();
    await endSessionsOf(ctx, [accountId]);
    await audit(ctx, { action: '修改密码', summary: '修改本人的密码' });
    return startSession(ctx, accountId);
  });
  if (!token) throw invalid('wrong-password', '原密码不正确');
  return token;
}

/** Classmates and teachers know a pupil's birthday and numbers. */
async function refuseGuessable({ db }: Context, accountId: number, password: string): Promise<void> {
  const { username, birthDate, idNumber } = await db
    .selectFrom('account')
    .leftJoin('candidate', 'candidate.id', 'account.candidateId')
    .select(['username', 'birthDate', 'idNumber'])
    .where('account.id', '=', accountId)
    .executeTakeFirstOrThrow();
  const known = [username.length >= 6 ? username : null, birthDate?.replaceAll('-', '').slice(2), idNumber?.slice(-6)];
  if (known.some((text) => text && password.toLowerCase().includes(text.toLowerCase()))) {
    throw invalid('guessable-password', '密码中不能含有账号、生日或身份证号后六位，别人容易猜到');
  }
}
