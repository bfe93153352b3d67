import { element } from './element.ts';

const LONGEST_SIDE = 2000;
const SMALL_ENOUGH = 1_000_000;

export function fileOf(canvas: HTMLCanvasElement, name: string, type: string): Promise<File | null> {
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob && new File([blob], name)), type, 0.85));
}

/** A phone's photo is made as small as the server would keep it, before it crosses a slow network. */
export async function shrunk(file: File): Promise<File> {
  if (file.type !== 'image/jpeg' || file.size < SMALL_ENOUGH) return file;
  const image = element('img', { src: URL.createObjectURL(file) });
  const isRead = await image.decode().then(
    () => true,
    () => false,
  );
  URL.revokeObjectURL(image.src);
  if (!isRead) return file;
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = element('canvas', { width: image.width * scale, height: image.height * scale });
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return (await fileOf(canvas, file.name, file.type)) ?? file;
}

/** A surface to sign on with a finger or a mouse. */
export function signaturePad(onStroke: () => void): HTMLCanvasElement {
  const canvas = element('canvas', { width: 600, height: 260 });
  const pen = Object.assign(canvas.getContext('2d')!, { lineWidth: 5, lineCap: 'round', lineJoin: 'round' });
  let last: [number, number] | null = null;
  const place = ({ offsetX, offsetY }: PointerEvent): [number, number] => [
    (offsetX * canvas.width) / canvas.clientWidth,
    (offsetY * canvas.height) / canvas.clientHeight,
  ];
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = place(event);
  };
  canvas.onpointermove = (event) => {
    if (!last) return;
    pen.beginPath();
    pen.moveTo(...last);
    last = place(event);
    pen.lineTo(...last);
    pen.stroke();
    onStroke();
  };
  canvas.onlostpointercapture = () => {
    last = null;
  };
  return canvas;
}
