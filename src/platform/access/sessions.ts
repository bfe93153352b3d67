import { randomBytes } from 'node:crypto';
import { HOUR, later, MINUTE } from '../clock.ts';
import type { Caller, Context } from '../context.ts';
import type { Database, Tx } from '../database/connect.ts';
import { anyOf } from '../database/queries.ts';
import { sha256 } from '../digest.ts';
import type { Role } from './roles.ts';

export const SESSION_COOKIE = 'zhongkao_session';
export const IDLE_TIMEOUT = 2 * HOUR;
export const ABSOLUTE_TIMEOUT = 12 * HOUR;
/** Activity is written down this often at most, so that most requests write nothing. */
const TOUCH_INTERVAL = 5 * MINUTE;

export interface Session {
  caller: Caller;
  mustChangePassword: boolean;
}

export async function startSession({ db, now }: Context, accountId: number): Promise<string> {
  const token = randomBytes(32).toString('base64url');
  await db
    .deleteFrom('session')
    .where('accountId', '=', accountId)
    .where('createdAt', '<', later(now, -ABSOLUTE_TIMEOUT))
    .execute();
  await db
    .insertInto('session')
    .values({ tokenHash: sha256(token), accountId, createdAt: now, lastSeenAt: now })
    .execute();
  return token;
}

export async function endSession({ db }: Context, token: string): Promise<void> {
  await db.deleteFrom('session').where('tokenHash', '=', sha256(token)).execute();
}

export async function endSessionsOf({ db }: Context, accountIds: number[]): Promise<void> {
  await db.deleteFrom('session').where(anyOf('accountId', accountIds)).execute();
}

function liveAccounts(db: Database | Tx) {
  return db
    .selectFrom('account')
    .leftJoin('candidate', 'candidate.id', 'account.candidateId')
    .select(['account.id', 'role', 'displayName', 'username', 'organisationId', 'mustChangePassword'])
    .select(['candidate.id as candidateId', 'candidate.year', 'candidate.schoolId'])
    .where('account.disabledAt', 'is', null)
    .where('candidate.cancelledAt', 'is', null);
}

type AccountRow = Awaited<ReturnType<ReturnType<typeof liveAccounts>['executeTakeFirstOrThrow']>>;

function callerOf(row: AccountRow, address: string | null): Caller {
  return {
    role: row.role as Role,
    name: `${row.displayName}（${row.username}）`,
    accountId: row.id,
    organisationId: row.organisationId,
    candidate: row.candidateId === null ? null : { id: row.candidateId, year: row.year!, schoolId: row.schoolId! },
    address,
  };
}

/** The caller behind an account, or null if it is disabled or its registration is cancelled. */
export async function findCaller(db: Tx, accountId: number, address: string | null = null): Promise<Caller | null> {
  const row = await liveAccounts(db).where('account.id', '=', accountId).executeTakeFirst();
  return row ? callerOf(row, address) : null;
}

/** Read from the database for every request, so that a disabled account is out at once in every process. */
export async function findSession(
  database: Database,
  token: string,
  now: Date,
  address: string,
): Promise<Session | null> {
  const tokenHash = sha256(token);
  const row = await liveAccounts(database)
    .innerJoin('session', 'session.accountId', 'account.id')
    .select('session.lastSeenAt')
    .where('session.tokenHash', '=', tokenHash)
    .where('session.createdAt', '>', later(now, -ABSOLUTE_TIMEOUT))
    .where('session.lastSeenAt', '>', later(now, -IDLE_TIMEOUT))
    .executeTakeFirst();
  if (!row) return null;
  if (row.lastSeenAt < later(now, -TOUCH_INTERVAL)) {
    await database.updateTable('session').set({ lastSeenAt: now }).where('tokenHash', '=', tokenHash).execute();
  }
  return { caller: callerOf(row, address), mustChangePassword: row.mustChangePassword };
}
