import JsBarcode from 'jsbarcode';
import type { Box, Paper } from './paper.ts';

/** Code 128 needs this many blank modules on each side. */
const QUIET_ZONE = 10;

/** A Code 128 barcode that fills the box, quiet zones included. */
export function drawBarcode(paper: Paper, code: string, box: Box): void {
  const target: { encodings?: { data: string }[] } = {};
  JsBarcode(target, code, { format: 'CODE128' });
  const modules = target.encodings!.map(({ data }) => data).join('');
  const unit = box.width / (modules.length + 2 * QUIET_ZONE);
  paper.bars(
    [...modules.matchAll(/1+/g)].map((bar) => ({
      ...box,
      x: box.x + (QUIET_ZONE + bar.index) * unit,
      width: bar[0].length * unit,
    })),
  );
}
