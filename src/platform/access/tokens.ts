import { later, MINUTE } from '../clock.ts';
import type { Caller, Context } from '../context.ts';
import { sha256 } from '../digest.ts';
import { findCaller } from './sessions.ts';

export const TOKEN_PREFIX = 'zk_';

export function bearerToken(authorization: string | undefined): string | undefined {
  return /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
}

/** Null for a token that is unknown, expired or revoked. */
export async function findToken(
  { db, now, caller: { address } }: Context,
  token: string,
): Promise<{ caller: Caller; scopes: string[] } | null> {
  const found = await db
    .selectFrom('apiToken')
    .selectAll()
    .where('tokenHash', '=', sha256(token))
    .where('expiresAt', '>', now)
    .executeTakeFirst();
  const caller = found && (await findCaller(db, found.accountId, address));
  if (!caller) return null;
  if (!found.lastUsedAt || found.lastUsedAt < later(now, -MINUTE))
    await db.updateTable('apiToken').set({ lastUsedAt: now }).where('id', '=', found.id).execute();
  return { caller, scopes: found.scopes };
}
