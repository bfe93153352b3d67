import { withClient } from '../src/platform/backup/catalogue.ts';
import { startEmbedded } from '../src/platform/database/embedded.ts';
import type { Server } from './server.ts';

/**
 * The demo's candidates share a few portraits, which would flatter a figure. This gives each of them 30 kB of their own:
 * a portrait, and after its end as much noise as a real photograph holds.
 */
export async function giveOwnPhotos({ data }: Server): Promise<void> {
  await withClient((await startEmbedded(data)).url, (client) =>
    client.query(`
      with noise as materialized (select string_agg(sha256(int4send(n)), '') as bytes from generate_series(1, 960) n)
      insert into picture select 'own' || candidate_id, substr(picture.bytes || int4send(candidate_id) || noise.bytes, 1, 30720)
        from candidate_photo join picture using (digest), noise where digest not like 'own%';
      update candidate_photo set digest = 'own' || candidate_id;
      checkpoint`),
  );
}
