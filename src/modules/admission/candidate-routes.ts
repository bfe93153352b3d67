import { z } from 'zod';
import { self } from '../../platform/context.ts';
import { route } from '../../platform/http/route.ts';
import { admissionOf } from '../placements/index.ts';

export const candidateAdmissionRoutes = route('GET /me/admission', {
  summary: '本人的录取结果；正式录取之前为 null',
  access: ['candidate'],
  response: z.object({
    admitted: z
      .object({ school: z.string(), programme: z.string(), batch: z.string(), category: z.string() })
      .nullable(),
    announced: z.literal(true).optional(),
  }),
  async handle(ctx) {
    const { id, year } = self(ctx);
    const final = await ctx.db
      .selectFrom('run')
      .select('id')
      .where('year', '=', year)
      .where('finalAt', 'is not', null)
      .executeTakeFirst();
    return { admitted: await admissionOf(ctx, id), announced: final ? (true as const) : undefined };
  },
});
