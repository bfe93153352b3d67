import { mkdirSync, writeFileSync } from 'node:fs';
import { extractText } from 'unpdf';
import { packagePath } from '../src/platform/package-root.ts';

/** The text of each page with all white space removed. With a name and `ZHONGKAO_SCREENSHOTS` set, the file is kept too. */
export async function pdfPages(bytes, name?) {
  if (name && process.env.ZHONGKAO_SCREENSHOTS) {
    mkdirSync(packagePath('test-output'), { recursive: true });
    writeFileSync(packagePath(`test-output/${name}.pdf`), bytes);
  }
  return (await extractText(new Uint8Array(bytes))).text.map((page) => page.replace(/\s/g, ''));
}
