import { sql } from 'kysely';
import { DAY, HOUR, later, MINUTE } from '../../platform/clock.ts';
import type { Context } from '../../platform/context.ts';
import { anyOf } from '../../platform/database/queries.ts';
import { webhookSetting } from '../../platform/inbox.ts';
import { postSigned } from './gateway.ts';

const RETRY_AFTER = [MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 6 * HOUR, 12 * HOUR];
const KEPT_DAYS = 30;
/** A round ends before the next is due, and soon where the gateway is down. */
const ROUND = { deliveries: 2000, milliseconds: 30_000, failures: 3 };

async function recipientsOf(
  { db }: Context,
  { candidateIds, accountIds }: Record<'candidateIds' | 'accountIds', number[]>,
): Promise<object[]> {
  if (accountIds.length > 0)
    return db
      .selectFrom('account')
      .select([sql.lit('staff').as('type'), 'username', 'displayName as name'])
      .where(anyOf('id', accountIds))
      .where('disabledAt', 'is', null)
      .orderBy('id')
      .execute();
  return db
    .selectFrom('candidate')
    .select([sql.lit('candidate').as('type'), 'registrationNumber', 'name', 'guardianPhone as phone'])
    .where(anyOf('id', candidateIds))
    .orderBy('id')
    .execute();
}

/** At least once: after a crash, what this round had sent is sent again with the same ids. */
export async function sendDueDeliveries(ctx: Context): Promise<void> {
  const { db, now } = ctx;
  await db
    .deleteFrom('webhookDelivery')
    .where('createdAt', '<', later(now, -KEPT_DAYS * DAY))
    .execute();
  const gateway = await webhookSetting.read(ctx, null);
  if (!gateway.isOn) return;
  const due = await db
    .selectFrom('webhookDelivery')
    .selectAll()
    .where('state', '=', 'waiting')
    .where('nextAt', '<=', now)
    .orderBy('nextAt')
    .orderBy('id')
    .limit(ROUND.deliveries)
    .execute();
  const start = performance.now();
  let failures = 0;
  for (const delivery of due) {
    const elapsed = performance.now() - start;
    if (elapsed > ROUND.milliseconds || failures === ROUND.failures) break;
    const { id, messageId, kind, text, createdAt, attempts } = delivery;
    const message = { id: messageId, kind, text, createdAt, recipients: await recipientsOf(ctx, delivery) };
    const fault = await postSigned(gateway, message, later(now, elapsed));
    failures = fault ? failures + 1 : 0;
    const wait = RETRY_AFTER[attempts];
    const state = !fault ? 'sent' : wait ? 'waiting' : 'failed';
    await db
      .updateTable('webhookDelivery')
      .set({ state, attempts: attempts + 1, lastFault: fault ?? '', nextAt: later(now, wait ?? 0) })
      .where('id', '=', id)
      .execute();
  }
}
