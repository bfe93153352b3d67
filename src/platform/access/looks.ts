import type { Context } from '../context.ts';
import type { AnyRoute } from '../http/route.ts';

type Input = { params: { candidateId: number } };

/** Makes a route that reads one candidate note who looked. Any other route is given back as it is, and pays nothing. */
export function notingLooks(key: string, spec: AnyRoute): AnyRoute {
  // The list of looks shows nothing of the candidate.
  if (!/^GET .*:candidateId\b/.test(key) || key.includes('/viewers')) return spec;
  const note = async ({ db, now, caller }: Context, { params: { candidateId } }: Input): Promise<void> => {
    const { name: actor, organisationId: actorOrganisationId, address } = caller;
    await db
      .insertInto('candidateLook')
      .values({ candidateId, at: now, actor, actorOrganisationId, address, summary: spec.summary })
      .execute();
  };
  const { handle, serve } = spec;
  return {
    ...spec,
    handle: handle && ((ctx, input) => note(ctx, input).then(() => handle(ctx, input))),
    serve: serve && ((call, input) => call.transact((ctx) => note(ctx, input)).then(() => serve(call, input))),
  };
}
