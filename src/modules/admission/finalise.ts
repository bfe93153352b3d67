import { z } from 'zod';
import { audit } from '../../platform/audit.ts';
import { lock } from '../../platform/database/queries.ts';
import { conflict } from '../../platform/errors.ts';
import { notify } from '../../platform/inbox.ts';
import { defineJob } from '../../platform/jobs/job.ts';
import { admit } from '../placements/index.ts';
import { digestOfFolder, freeze } from './freeze.ts';
import { refuseIfFinal } from './runs.ts';

export const finaliseJob = defineJob({
  name: 'admission.finalise',
  input: z.object({ runId: z.number() }),
  async run(ctx, { runId }, progress) {
    const { db } = ctx;
    const run = await db.selectFrom('run').selectAll().where('id', '=', runId).executeTakeFirstOrThrow();
    const { year } = run;
    await lock(db, `admission ${year}`);
    await refuseIfFinal(ctx, year);
    if (run.source !== 'records') throw conflict('trial-run', '上传的数据包只用于试算，不能作为录取结果');
    if (!run.verified) throw conflict('unverified-run', '这次投档没有通过核验，不能使用');
    await progress(10, '正在核对数据是否有变');
    if (digestOfFolder((await freeze(ctx, year)).files) !== run.inputDigest) {
      throw conflict('outdated-run', '这次投档之后，考生、成绩、计划、志愿或规则有过改动，请重新投档');
    }
    await progress(60, '正在录取');
    const placed = await db
      .selectFrom('runResult')
      .innerJoin('runPlan', (join) =>
        join.onRef('runPlan.runId', '=', 'runResult.runId').onRef('runPlan.position', '=', 'runResult.planPosition'),
      )
      .select(['candidateId', 'planId', 'choice'])
      .$castTo<{ candidateId: number; planId: number; choice: number }>()
      .where('runResult.runId', '=', runId)
      .execute();
    await admit(ctx, runId, placed);
    await db.updateTable('run').set({ finalAt: ctx.now }).where('id', '=', runId).execute();
    await notify(
      ctx,
      { candidateIds: placed.map((one) => one.candidateId) },
      { kind: 'admission', title: '录取结果已公布', body: '请在“录取结果”中查看。' },
    );
    await audit(ctx, {
      action: '正式录取',
      summary: `按“${run.title}”正式录取 ${placed.length} 名考生`,
      year,
      after: { 结果摘要: run.resultDigest },
    });
    return { admitted: placed.length };
  },
});
