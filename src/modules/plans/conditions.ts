import { z } from 'zod';
import type { Context } from '../../platform/context.ts';
import { defineSetting } from '../../platform/settings.ts';
import { type Condition, condition } from '../../rules/placement/rules-schema.ts';

const conditions = defineSetting('plans.conditions', z.array(condition), []);

/** The year's admission conditions as a placement folder states them. Each `school` is a `destinationName`. */
export function conditionsOf(ctx: Context, year: number): Promise<Condition[]> {
  return conditions.read(ctx, year);
}
