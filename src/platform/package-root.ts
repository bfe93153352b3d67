import { fileURLToPath } from 'node:url';

/** A path inside the installed package. The sources and their build lie at the same depth. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}
