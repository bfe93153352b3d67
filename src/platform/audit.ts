import type { Context } from './context.ts';
import { insertMany } from './database/queries.ts';

export interface AuditEntry {
  /** A short Chinese name for the kind of action, by which the audit page filters. */
  action: string;
  /** One Chinese sentence. */
  summary: string;
  year?: number | null;
  candidateId?: number | null;
  /** Keyed by the Chinese names of the fields, as the audit page shows them. */
  before?: object;
  after?: object;
  /** For what only the city may know, such as preferences and hidden marks. */
  cityOnly?: boolean;
}

/** Writes to the audit in the caller's transaction, so the entry and its change stand or fall together. */
export async function audit({ db, now, caller }: Context, entries: AuditEntry | AuditEntry[]): Promise<void> {
  const rows = [entries].flat().map((entry) => ({
    at: now,
    year: entry.year ?? caller.candidate?.year ?? null,
    accountId: caller.accountId,
    actor: caller.name,
    actorOrganisationId: caller.organisationId,
    address: caller.address,
    action: entry.action,
    summary: entry.summary,
    candidateId: entry.candidateId ?? caller.candidate?.id ?? null,
    oldValue: entry.before ?? null,
    newValue: entry.after ?? null,
    cityOnly: entry.cityOnly ?? false,
  }));
  await insertMany(db, 'audit', rows);
}
