import type { Context } from './context.ts';
import { insertMany } from './database/queries.ts';

export interface Notice {
  /** A stable name for the event, such as `password-reset`. */
  kind: string;
  title: string;
  /** Plain text, without marks or choices. */
  body: string;
}

/** Leaves a notice for candidates, whether or not they have an account yet, or for staff accounts. */
export async function notify(
  { db, now }: Context,
  to: { candidateIds?: number[]; accountIds?: number[] },
  notice: Notice,
): Promise<void> {
  const recipients = [
    ...(to.candidateIds ?? []).map((candidateId) => ({ candidateId, accountId: null })),
    ...(to.accountIds ?? []).map((accountId) => ({ candidateId: null, accountId })),
  ];
  await insertMany(
    db,
    'notice',
    recipients.map((recipient) => ({ ...recipient, ...notice, createdAt: now })),
  );
}
