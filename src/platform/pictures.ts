import type { Sharp } from 'sharp';
import { invalid, Problem } from './errors.ts';

/** A picture is known by its first bytes. Nothing else reaches the decoder, which would also draw SVG. */
const STARTS = { JPG: /^ffd8ff/, PNG: /^89504e47/, GIF: /^47494638/, WebP: /^52494646.{8}57454250/ };
type Format = keyof typeof STARTS;

const USUAL: Format[] = ['JPG', 'PNG', 'WebP'];
const MAX_PIXELS = 110_000_000;

export function isPicture(bytes: Buffer, formats = USUAL): boolean {
  const start = bytes.toString('hex', 0, 12);
  return formats.some((format) => STARTS[format].test(start));
}

/** Draws an upload anew, upright and without its metadata. `kind` ends the codes of the refusals. */
export async function redraw<T>(
  bytes: Buffer,
  draw: (picture: Sharp) => Promise<T>,
  { kind = 'picture', formats = USUAL }: { kind?: string; formats?: Format[] } = {},
): Promise<T> {
  if (!isPicture(bytes, formats))
    throw invalid(`not-a-${kind}`, `不是 ${formats.join('、')} 图片，请另存为 JPG 后再试`);
  // Loaded only when needed, since most processes never touch a picture.
  const { default: sharp } = await import('sharp');
  return draw(sharp(bytes, { limitInputPixels: MAX_PIXELS, failOn: 'error' }).autoOrient()).catch((error: unknown) => {
    throw error instanceof Problem ? error : invalid(`damaged-${kind}`, '图片已损坏，或超过 1.1 亿像素');
  });
}

/** At most `side` pixels each way. Only a PNG keeps its transparency. */
export function fitted(picture: Sharp, side: number, format: 'png' | 'jpeg'): Promise<Buffer> {
  const resized = picture.resize(side, side, { fit: 'inside', withoutEnlargement: true });
  return (format === 'png' ? resized.png() : resized.flatten({ background: 'white' }).jpeg()).toBuffer();
}
