import { invalid } from '../errors.ts';

/** An uploaded picture as a print can take it: upright and at most `side` pixels. Only a PNG keeps its transparency. */
export async function printablePicture(bytes: Buffer, side: number, format: 'png' | 'jpeg'): Promise<Buffer> {
  const refuse = (): never => {
    throw invalid('not-a-picture', '请上传完好的 PNG 或 JPG 图片，不超过 4000 万像素');
  };
  if (!/^(ffd8ff|89504e47)/.test(bytes.toString('hex', 0, 4))) refuse();
  const { default: sharp } = await import('sharp');
  const fitted = sharp(bytes, { limitInputPixels: 40_000_000 })
    .autoOrient()
    .resize(side, side, { fit: 'inside', withoutEnlargement: true });
  return (format === 'png' ? fitted.png() : fitted.flatten({ background: 'white' }).jpeg()).toBuffer().catch(refuse);
}
