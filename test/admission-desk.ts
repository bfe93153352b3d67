import { expect } from 'vitest';
import { startProduct, YEAR } from './product.ts';

export const IN_YEAR = `/years/${YEAR}`;

/** The demo city with every batch filled and closed, and nothing adopted. */
export async function openDesk(product?) {
  product ??= await startProduct('admission');
  const city = await product.signIn('city');
  const board = async () => (await city.get(`${IN_YEAR}/admission`)).batches;
  const batches = (await board()).map(({ id }) => id);
  const ofBatch = (at, rest) => `${IN_YEAR}/batches/${batches[at]}/${rest}`;
  await city.delete(ofBatch(0, 'adoption'));
  const run = async (at?) => (await city.job(`${IN_YEAR}/runs`, { batchId: batches[at] })).result.runId;
  const adopt = (runId) => city.job(`${IN_YEAR}/runs/${runId}/adoption`);
  const requestFinal = async (at, body = {}) => {
    const { provisional, reviewed } = (await board())[at].states;
    return city.send('POST', ofBatch(at, 'final'), { expected: provisional + reviewed, ...body });
  };
  return {
    product,
    city,
    board,
    ofBatch,
    run,
    adopt,
    requestFinal,
    place: async (at) => expect((await adopt(await run(at))).failure).toBeNull(),
    finalise: async (at) => expect((await requestFinal(at)).body).toBeUndefined(),
    candidates: async (query) => (await city.get(`${IN_YEAR}/placements?pageSize=500&${query}`)).rows,
    setState: (rows, state) =>
      city.send('POST', `${IN_YEAR}/placements/state`, { candidates: rows.map(({ id }) => id), state, reason: '核实' }),
  };
}
