import { finished } from 'node:stream/promises';

/** All of a stream. Node's own `consumers.buffer` goes through a Blob, which copies the bytes three times. */
export async function readAll(stream: NodeJS.ReadableStream): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  await finished(stream.on('data', (piece) => pieces.push(piece)));
  return Buffer.concat(pieces);
}
