import { readFileSync } from 'node:fs';
import jsQR from 'jsqr';
import sharp from 'sharp';
import { packagePath } from '../src/platform/package-root.ts';

const PDF_JS = readFileSync(packagePath('node_modules/unpdf/dist/pdfjs.mjs'), 'utf8');

/** The first page of a PDF as a PNG at 144 dots to the inch, drawn by PDF.js in a blank tab of the page's browser. */
export async function pictureOfPdf(page, bytes) {
  const blank = await page.context().newPage();
  // As text, since the test runner would rewrite the `import` in a function.
  const address = await blank.evaluate(`(async () => {
    const pdfjs = await import(URL.createObjectURL(new Blob([${JSON.stringify(PDF_JS)}], { type: 'text/javascript' })));
    const first = await (await pdfjs.getDocument({ data: atob('${bytes.toString('base64')}') }).promise).getPage(1);
    const viewport = first.getViewport({ scale: 2 });
    const canvas = Object.assign(document.createElement('canvas'), { width: viewport.width, height: viewport.height });
    await first.render({ canvasContext: canvas.getContext('2d'), viewport }).promise;
    return canvas.toDataURL();
  })()`);
  await blank.close();
  return Buffer.from(address.split(',')[1], 'base64');
}

export async function qrText(picture) {
  const { data, info } = await sharp(picture).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return jsQR(new Uint8ClampedArray(data), info.width, info.height)?.data;
}

/** From now on the page's camera sees this picture, and the browser has no decoder of its own. */
export async function holdToCamera(page, picture) {
  await page.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
    window.BarcodeDetector = undefined;
    navigator.mediaDevices.getUserMedia = async () => {
      const stream = canvas.captureStream();
      const draw = () => {
        canvas.getContext('2d').drawImage(image, 0, 0);
        if (stream.active) setTimeout(draw, 200);
      };
      draw();
      return stream;
    };
  }, picture.toString('base64'));
}
