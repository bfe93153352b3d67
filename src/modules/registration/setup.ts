import type { Context } from '../../platform/context.ts';
import { type Field, fieldsOf } from './fields.ts';
import { type Rules, registrationRules, registrationSchedule, type Schedule } from './settings.ts';

/** All that the city has set for a year's registration. */
export interface Setup {
  year: number;
  rules: Rules;
  schedule: Schedule;
  fields: Field[];
}

export async function loadSetup(ctx: Context, year: number): Promise<Setup> {
  const rules = await registrationRules.read(ctx, year);
  const items = await ctx.db.selectFrom('bonusItem').select('name').where('year', '=', year).orderBy('id').execute();
  const fields = fieldsOf(
    rules,
    items.map(({ name }) => name),
  );
  return { year, rules, fields, schedule: await registrationSchedule.read(ctx, year) };
}

export function maySet({ caller: { role } }: Context, { setBy }: Field): boolean {
  if (role === 'candidate') return !setBy;
  return setBy !== 'city' || role === 'city' || role === 'system';
}
