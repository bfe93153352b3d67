import { sql } from 'kysely';
import { equalIfGiven } from '../database/queries.ts';
import type { DB } from '../database/tables.generated.ts';
import type { RecordCheck } from '../module.ts';

/** The check for a record that belongs to a year and to no one organisation. A candidate reaches only their own year. */
export function ofYear(table: keyof DB): RecordCheck {
  return async ({ db, caller }, id, year) => {
    const inYear = equalIfGiven('year', caller.candidate?.year ?? year);
    return (await sql`select 1 from ${sql.table(table)} where id = ${id} and ${inYear}`.execute(db)).rows[0];
  };
}
