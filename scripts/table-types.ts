import { generate, PostgresDialect } from 'kysely-codegen';
import type { Database } from '../src/platform/database/connect.ts';
import { packagePath } from '../src/platform/package-root.ts';

export const TABLES_FILE = packagePath('src/platform/database/tables.generated.ts');

/** The source text of the table types, with the driver's parsers as `connect` sets them. */
export function tableTypes(database: Database): Promise<string> {
  return generate({
    db: database.withoutPlugins(),
    dialect: new PostgresDialect({ dateParser: 'string', numericParser: 'string' }),
    camelCase: true,
    outFile: null,
    typeMapping: { int8: 'number' },
  });
}
