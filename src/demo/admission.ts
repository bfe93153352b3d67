import { adoptJob, deskBatches, requestFinal, runJob } from '../modules/admission/index.ts';
import { noProgress } from '../platform/jobs/job.ts';
import { type DemoYear, hasReached } from './model.ts';

export async function demoAdmission(demo: DemoYear): Promise<void> {
  if (!hasReached(demo, 'admission')) return;
  const { ctx, year } = demo;
  await adoptJob.run(ctx, await runJob.run(ctx, { year }, noProgress), noProgress);
  if (hasReached(demo, 'published'))
    for (const { id } of await deskBatches(ctx, year)) await requestFinal(ctx, year, id, {});
}
