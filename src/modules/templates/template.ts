import type { Context } from '../../platform/context.ts';
import { defineSetting } from '../../platform/settings.ts';
import { type Rules, rulesSchema } from '../../rules/placement/rules-schema.ts';
import { conditionsOf } from '../plans/index.ts';
import { rankOrder, resultColumns } from '../scores/index.ts';

export const batchRules = defineSetting('templates.batches', rulesSchema.shape.batches, []);

/** The year's whole rules, put together from their owners; null until the city has chosen a template. */
export async function yearRules(ctx: Context, year: number): Promise<Rules | null> {
  const batches = await batchRules.read(ctx, year);
  if (batches.length === 0) return null;
  const { grades } = await resultColumns(ctx, year);
  return { grades, order: await rankOrder.read(ctx, year), batches, conditions: await conditionsOf(ctx, year) };
}
