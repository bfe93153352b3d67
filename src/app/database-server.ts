import { type EmbeddedDatabase, startEmbedded } from '../platform/database/embedded.ts';
import { readEnvironment } from './environment.ts';

export const DATA_DIRECTORY = 'zhongkao-data';

/** `DATABASE_URL`, or else the embedded database in `directory`. Its schema is left as it is. */
export async function reachDatabase(directory: string): Promise<EmbeddedDatabase> {
  const { databaseUrl } = readEnvironment();
  return databaseUrl ? { url: databaseUrl, stop: async () => {} } : startEmbedded(directory);
}
