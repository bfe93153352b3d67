import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import PDFDocument from 'pdfkit';
import type { Fonts, Typeface } from './fonts.ts';

/** In millimetres, from the top left corner of the page. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface TextStyle {
  /** In points. Text that does not fit its box is wrapped and made smaller until it does. */
  size?: number;
  bold?: boolean;
  align?: 'left' | 'center' | 'right';
  /** Starts at the top of the box; otherwise text is centred in its height. */
  top?: boolean;
  colour?: string;
}

export const A4 = { width: 210, height: 297 };
export const A4_LANDSCAPE = { width: 297, height: 210 };

const POINTS = 72 / 25.4;
const LINE_HEIGHT = 1.35;
const SMALLEST = 3;
/** Stands for a character that no font has, so that it can be written in by hand. */
const BLANK = '□';
/** An office printer chokes on more, so a longer print becomes several files. */
const PAGES_PER_VOLUME = 500;

/** The one way to draw a PDF. */
export class Paper {
  /** Each character that no font has, with a text in which it stands. */
  readonly missing = new Map<string, string>();
  private readonly volumes: Promise<Buffer>[] = [];
  private document: PDFKit.PDFDocument | null = null;
  private pagesInVolume = 0;

  constructor(
    private readonly fonts: Fonts,
    private readonly about: { title: string; now: Date },
  ) {}

  async page({ width, height } = A4): Promise<void> {
    if (!this.document || this.pagesInVolume === PAGES_PER_VOLUME) this.startVolume();
    this.pdf.addPage({ size: [width * POINTS, height * POINTS], margin: 0 });
    this.pagesInVolume++;
    await setImmediate();
  }

  text(content: string | number | null | undefined, box: Box, style: TextStyle = {}): void {
    const text = String(content ?? '').replace(/[^\S\n\u3000]/g, ' ');
    if (text === '') return;
    const main = style.bold ? this.fonts.bold : this.fonts.regular;
    let size = style.size ?? 10.5;
    let lines = this.wrap(text, main, (box.width * POINTS) / size);
    while (size > SMALLEST && ((lines.length - 1) * LINE_HEIGHT + 1) * size > box.height * POINTS) {
      size *= 0.93;
      lines = this.wrap(text, main, (box.width * POINTS) / size);
    }
    const spare = box.height * POINTS - ((lines.length - 1) * LINE_HEIGHT + 1) * size;
    // The em square of a Chinese font reaches 0.88 above the baseline.
    let baseline = box.y * POINTS + (style.top ? 0 : spare / 2) + 0.88 * size;
    this.pdf.fillColor(style.colour ?? 'black');
    for (const line of lines) {
      const free = box.width * POINTS - line.reduce((sum, run) => sum + run.width, 0) * size;
      let x = box.x * POINTS + { left: 0, center: free / 2, right: free }[style.align ?? 'left'];
      for (const run of line) {
        this.pdf
          .font(run.face.name)
          .fontSize(size)
          .text(run.text, x, baseline, { lineBreak: false, baseline: 'alphabetic' });
        x += run.width * size;
      }
      baseline += LINE_HEIGHT * size;
    }
  }

  /** A bordered cell with its text centred, unless the style says otherwise. */
  cell(content: string | number | null | undefined, box: Box, style: TextStyle & { fill?: string } = {}): void {
    this.rectangle(box, style);
    this.text(content, inset(box, 1.2, 0.6), { align: 'center', ...style });
  }

  rectangle({ x, y, width, height }: Box, { fill, dashed }: { fill?: string; dashed?: boolean } = {}): void {
    const shape = this.pen(dashed).rect(x * POINTS, y * POINTS, width * POINTS, height * POINTS);
    if (fill) shape.fillAndStroke(fill, 'black');
    else shape.stroke('black');
  }

  /** Solid black boxes with no outline, such as the bars of a barcode. */
  bars(boxes: Box[]): void {
    for (const { x, y, width, height } of boxes) this.pdf.rect(x * POINTS, y * POINTS, width * POINTS, height * POINTS);
    this.pdf.fill('black');
  }

  line(x1: number, y1: number, x2: number, y2: number, { dashed }: { dashed?: boolean } = {}): void {
    this.pen(dashed)
      .moveTo(x1 * POINTS, y1 * POINTS)
      .lineTo(x2 * POINTS, y2 * POINTS)
      .stroke('black');
  }

  /** A JPEG or PNG, as large as fits the box. The same buffer is stored once in a file, however often it is drawn. */
  image(bytes: Buffer, { x, y, width, height }: Box): void {
    const { pdf } = this;
    if (!this.images.has(bytes))
      this.images.set(bytes, (pdf as unknown as { openImage(source: Buffer): Buffer }).openImage(bytes));
    pdf.image(this.images.get(bytes)!, x * POINTS, y * POINTS, {
      fit: [width * POINTS, height * POINTS],
      align: 'center',
      valign: 'center',
    });
  }

  /** The finished files; none if no page was started. */
  finish(): Promise<Buffer[]> {
    this.document?.end();
    this.document = null;
    return Promise.all(this.volumes);
  }

  private images = new WeakMap<Buffer, Buffer>();

  private get pdf(): PDFKit.PDFDocument {
    if (!this.document) throw new Error('Start a page before drawing');
    return this.document;
  }

  private pen(dashed = false): PDFKit.PDFDocument {
    return (dashed ? this.pdf.dash(3, { space: 3 }) : this.pdf.undash()).lineWidth(0.5);
  }

  private startVolume(): void {
    this.document?.end();
    const { title, now } = this.about;
    this.document = new PDFDocument({
      autoFirstPage: false,
      lang: 'zh-CN',
      info: { Title: title, CreationDate: now, Creator: 'zhongkao' },
    });
    for (const face of Object.values(this.fonts)) if (face) this.document.registerFont(face.name, face.bytes);
    this.volumes.push(buffer(this.document as unknown as NodeJS.ReadableStream));
    this.images = new WeakMap();
    this.pagesInVolume = 0;
  }

  /** Lines of at most `most` ems, each a list of runs in one typeface. Punctuation stays with its word. */
  private wrap(text: string, main: Typeface, most: number): Run[][] {
    const lines: Run[][] = [[]];
    let used = 0;
    // A short word or number stays whole. A long one breaks anywhere, since it must stay inside its box.
    for (const [piece] of text.matchAll(/\n|[（“]?(?:[\w.+-]{1,20}|.)[，。、；：）”！？]?/gsu)) {
      const runs = piece === '\n' ? [] : [...piece].map((character) => this.runOf(character, main, text));
      const width = runs.reduce((sum, run) => sum + run.width, 0);
      for (const group of width > most ? runs.map((run) => [run]) : [runs]) {
        const needed = group.length === runs.length ? width : group[0]!.width;
        if (piece === '\n' || (used > 0 && used + needed > most)) {
          lines.push([]);
          used = 0;
        }
        const line = lines.at(-1)!;
        for (const run of group) {
          const last = line.at(-1);
          if (last?.face === run.face)
            Object.assign(last, { text: last.text + run.text, width: last.width + run.width });
          else line.push(run);
        }
        used += needed;
      }
    }
    return lines;
  }

  private runOf(character: string, main: Typeface, within: string): Run {
    for (const face of [main, this.fonts.fallback]) {
      const width = face?.widthOf(character) ?? null;
      if (width !== null) return { face: face!, text: character, width };
    }
    this.missing.set(character, [...within].slice(0, 30).join(''));
    return { face: main, text: BLANK, width: 1 };
  }
}

interface Run {
  face: Typeface;
  text: string;
  width: number;
}

export function inset({ x, y, width, height }: Box, across: number, down = across): Box {
  return { x: x + across, y: y + down, width: width - 2 * across, height: height - 2 * down };
}

/** Cuts a box into boxes side by side, in proportion to the weights. */
export function columnsOf(box: Box, weights: number[]): Box[] {
  const unit = box.width / weights.reduce((sum, weight) => sum + weight, 0);
  let x = box.x;
  return weights.map((weight) => {
    x += weight * unit;
    return { ...box, x: x - weight * unit, width: weight * unit };
  });
}

/** Cuts a box into equal cells, row by row: labels, slips and tickets. */
export function gridOf(box: Box, across: number, down: number): Box[] {
  const [width, height] = [box.width / across, box.height / down];
  return Array.from({ length: across * down }, (_, at) => ({
    x: box.x + (at % across) * width,
    y: box.y + Math.floor(at / across) * height,
    width,
    height,
  }));
}
