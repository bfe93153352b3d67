import type { Context } from './context.ts';
import { sha256 } from './digest.ts';
import { notFound } from './errors.ts';
import { MEGABYTE } from './zip.ts';

export interface StoredFile {
  name: string;
  mediaType: string;
  bytes: Buffer;
}

// The driver receives bytes as hex text, so a large file is kept in pieces.
const CHUNK = 4 * MEGABYTE;

/** Files live in the database: any process can serve them, and one backup holds everything. */
export async function storeFile(
  { db, now }: Context,
  year: number | null,
  { name, mediaType, bytes }: StoredFile,
): Promise<number> {
  const { id } = await db
    .insertInto('file')
    .values({ year, name, mediaType, size: bytes.length, digest: sha256(bytes), createdAt: now })
    .returning('id')
    .executeTakeFirstOrThrow();
  for (let position = 0; position * CHUNK < bytes.length; position++) {
    await db
      .insertInto('fileChunk')
      .values({ fileId: id, position, bytes: bytes.subarray(position * CHUNK, (position + 1) * CHUNK) })
      .execute();
  }
  return id;
}

/** Checks no scope: the record that points to the file decides who may have it. */
export async function loadFile({ db }: Context, id: number | null): Promise<StoredFile> {
  const file = await db.selectFrom('file').select(['name', 'mediaType']).where('id', '=', id).executeTakeFirst();
  if (!file) throw notFound('文件');
  const chunks = await db
    .selectFrom('fileChunk')
    .select('bytes')
    .where('fileId', '=', id)
    .orderBy('position')
    .execute();
  return { ...file, bytes: Buffer.concat(chunks.map((chunk) => chunk.bytes)) };
}

export async function deleteFile({ db }: Context, id: number | null): Promise<void> {
  await db.deleteFrom('file').where('id', '=', id).execute();
}
