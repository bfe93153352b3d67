import { finaliseJob, runJob } from '../modules/admission/index.ts';
import { noProgress } from '../platform/jobs/job.ts';
import { type DemoYear, hasReached } from './model.ts';

export async function demoAdmission(demo: DemoYear): Promise<void> {
  if (!hasReached(demo, 'admission')) return;
  const run = await runJob.run(demo.ctx, { year: demo.year }, noProgress);
  if (hasReached(demo, 'published')) await finaliseJob.run(demo.ctx, run, noProgress);
}
