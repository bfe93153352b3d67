import type { Module } from '../../platform/module.ts';
import { deliveriesOf, readableCirculars } from './circulars.ts';
import { circularRoutes } from './routes.ts';

export { send as sendCircular } from './circulars.ts';
export { circularRoutes };

export const circularsModule: Module = {
  name: 'circulars',
  routes: circularRoutes,
  records: {
    circularId: (ctx, id, year) => deliveriesOf(ctx, year!).where('circularId', '=', id).executeTakeFirst(),
    circularDeliveryId: (ctx, id, year) => deliveriesOf(ctx, year!).where('delivery.id', '=', id).executeTakeFirst(),
    circularFileId: (ctx, id, year) =>
      ctx.db
        .selectFrom('circularFile')
        .select('id')
        .where('id', '=', id)
        .where('circularId', 'in', readableCirculars(ctx, year!))
        .executeTakeFirst(),
  },
};
