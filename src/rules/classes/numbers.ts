import { Impossible } from './model.ts';

const PART = /\{(年|班|序)(?::([1-6]))?\}/g;

export const USUAL_PATTERN = '{年}{班:2}{序:2}';

/** Why a pattern of student numbers cannot be used, or null. */
export function patternFault(pattern: string): string | null {
  if (!/^[A-Za-z\d-]*$/.test(pattern.replace(PART, '')))
    return '学号格式只能含字母、数字、短横线和 {年}、{班:位数}、{序:位数}';
  return pattern.includes('{序') ? null : '学号格式须含有 {序:位数}';
}

export function countsByClass(pattern: string): boolean {
  return pattern.includes('{班');
}

/** A number for each of these classes' pupils in turn: the lowest that is not taken. `{年:2}` is the year's last two digits. */
export function nextNumbers(pattern: string, year: number, classNumbers: number[], taken: Iterable<string>): string[] {
  const used = new Set(taken);
  const serials = new Map<number, number>();
  const write = (classNumber: number, serial: number): string =>
    pattern.replace(PART, (_, part: string, digits?: string) => {
      const width = Number(digits ?? 0);
      if (part === '年') return String(year).slice(-width);
      const text = String(part === '班' ? classNumber : serial);
      if (width > 0 && text.length > width) throw new Impossible(`{${part}:${width}} 的位数不够，写不下 ${text}`);
      return text.padStart(width, '0');
    });
  return classNumbers.map((classNumber) => {
    const counter = countsByClass(pattern) ? classNumber : 0;
    let serial = (serials.get(counter) ?? 0) + 1;
    while (used.has(write(classNumber, serial))) serial++;
    serials.set(counter, serial);
    used.add(write(classNumber, serial));
    return write(classNumber, serial);
  });
}
