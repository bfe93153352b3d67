import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../context.ts';
import { type AnyRoute, splitKey } from '../http/route.ts';

/** The path parameters that name one candidate's record, each with the way to its candidate. */
const CANDIDATE_OF: Record<string, (id: number) => RawBuilder<number>> = {
  candidateId: (id) => sql`${id}`,
  letterId: (id) => sql`(select candidate_id from letter where id = ${id})`,
  applicationId: (id) => sql`(select candidate_id from application where id = ${id})`,
  applicationFileId: (id) => sql`(select candidate_id from application
    where id = (select application_id from application_file where id = ${id}))`,
};

/** Makes a route by which staff read one candidate note who looked. Any other is given back as it is, and pays nothing. */
export function notingLooks(key: string, spec: AnyRoute): AnyRoute {
  const { method, path, params } = splitKey(key);
  const param = params.find((name) => name in CANDIDATE_OF);
  // The list of looks shows nothing of the candidate.
  if (method !== 'GET' || !param || /^\/me\/|\/viewers/.test(path)) return spec;
  const note = async ({ db, now, caller }: Context, input: { params: Record<string, number> }): Promise<void> => {
    const { name: actor, organisationId: actorOrganisationId, address } = caller;
    const candidateId = CANDIDATE_OF[param]!(input.params[param]!);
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
