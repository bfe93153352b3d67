import { sendCircular } from '../modules/circulars/index.ts';
import { allOrganisations } from '../modules/organisations/index.ts';
import { DAY, later } from '../platform/clock.ts';
import { type DemoYear, hasReached } from './model.ts';

export async function demoCirculars(demo: DemoYear): Promise<void> {
  if (!hasReached(demo, 'exams')) return;
  const { ctx, year } = demo;
  const organisations = await allOrganisations(ctx);
  const city = organisations.find(({ kind }) => kind === 'city')!;
  await sendCircular({ ...ctx, caller: { ...ctx.caller, role: 'city', organisationId: city.id } }, year, {
    title: `关于报送 ${year} 年中考联络员名单的通知（示例）`,
    body: '请各单位确定一名联络员，把姓名和电话填表后回传。',
    recipientIds: organisations.filter((one) => one !== city).map(({ id }) => id),
    attachmentIds: [],
    replyBy: later(ctx.now, 14 * DAY),
  });
}
