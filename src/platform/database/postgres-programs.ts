import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { conflict } from '../errors.ts';
import { isOpenToAll, packagedPrograms } from './packaged-postgres.ts';

const OLDEST_MAJOR = 15;
const DEBIAN = '/usr/lib/postgresql';

/** 0 where the folder holds no working server. */
function majorOf(folder: string): number {
  if (!existsSync(join(folder, 'initdb')) && !existsSync(join(folder, 'initdb.exe'))) return 0;
  const { stdout } = spawnSync(join(folder, 'postgres'), ['--version'], { encoding: 'utf8' });
  return Number(/\(PostgreSQL\) (\d+)/.exec(stdout ?? '')?.[1] ?? 0);
}

/** Those on the PATH, then Debian's, which keeps its servers off the PATH, the newest first. */
function installedFolders(): string[] {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return [...(process.env.PATH ?? '').split(delimiter), ...debian.map((major) => join(DEBIAN, major, 'bin'))]
    .map((folder) => join(folder, 'postgres'))
    .filter((program) => existsSync(program))
    .map((program) => dirname(realpathSync(program)));
}

/**
 * The folder of PostgreSQL's programs: the one in `ZHONGKAO_POSTGRES`, else an installed one, else the npm package's.
 * Stored data opens only with the `major` version that made it.
 */
export function postgresPrograms(asOtherUser: boolean, major?: number): string {
  const fits = (folder: string): boolean => (major ? majorOf(folder) === major : majorOf(folder) >= OLDEST_MAJOR);
  const given = process.env.ZHONGKAO_POSTGRES;
  const installed = (): string | undefined =>
    installedFolders().find((folder) => (!asOtherUser || isOpenToAll(folder)) && fits(folder));
  const folder =
    given === 'bundled' ? packagedPrograms(asOtherUser) : given || installed() || packagedPrograms(asOtherUser);
  if (fits(folder)) return folder;
  const needed = major
    ? `数据目录由 PostgreSQL ${major} 建立，须用同一版本打开`
    : `需要 PostgreSQL ${OLDEST_MAJOR} 或更新的版本`;
  const remedy = given
    ? `ZHONGKAO_POSTGRES（${given}）中没有这样的程序`
    : '请安装它，或用 ZHONGKAO_POSTGRES 指定它的 bin 目录';
  throw conflict('no-postgres', `${needed}。${remedy}`);
}
