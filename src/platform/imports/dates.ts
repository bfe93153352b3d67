import { isCalendarDate } from '../../rules/identity.ts';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const DIGITS = '〇一二三四五六七八九';
/** Day 0 of a spreadsheet's calendar, for dates from March 1900 on. */
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);

function inDigits(text: string): string {
  return text
    .replace(/[零○]/g, '〇')
    .replace(/([二三]?)十([一二三四五六七八九]?)/g, (_, tens, units) => `${tens || '一'}${units || '〇'}`)
    .replace(/[〇一二三四五六七八九]/g, (digit) => String(DIGITS.indexOf(digit)));
}

/** Each order in which the parts could be year, month and day. */
function orders(text: string): (string | undefined)[][] {
  const packed = /^(\d{4})(\d\d)(\d\d)?(\.0+)?$/.exec(text);
  if (packed) return [packed.slice(1, 4)];
  const parts = text.match(/\d+|[a-z]{3,}/g) ?? [];
  const named = parts.find((part) => MONTHS.includes(part.slice(0, 3)));
  if (named) {
    const month = String(MONTHS.indexOf(named.slice(0, 3)) + 1);
    const [first, second, ...rest] = parts.filter((part) => /^\d/.test(part));
    return rest.length > 0 || !second ? [] : [first!.length === 4 ? [first, month, second] : [second, month, first]];
  }
  if (!/^[\d\s./年月日号,、\\-]+$/.test(text) || parts.length < 2 || parts.length > 3) return [];
  const [a, b, c] = parts;
  if (a!.length === 4 || text.includes('年')) return [[a, b, c]];
  if (!c) return [];
  const yearLast = [
    [c, a, b],
    [c, b, a],
  ];
  return c.length === 4 ? yearLast : [[a, b, c], ...yearLast];
}

/** Every date that a cell could mean, as ISO text. `03/08/2011` has two; `2011年3月` gives `2011-03`. */
export function dateReadings(cell: string): string[] {
  if (/^\d{5}(\.\d+)?$/.test(cell))
    return [new Date(SERIAL_EPOCH + Number(cell) * 86_400_000).toISOString().slice(0, 10)];
  const text = inDigits(cell.toLowerCase()).replace(/[ t]\d{1,2}:.*$|,? ?(星期|周).$/, '');
  const readings = orders(text).flatMap(([year = '', month = '', day]) => {
    const fullYear = year.length === 2 ? `${year < '50' ? 20 : 19}${year}` : year;
    const yearMonth = `${fullYear}-${month.padStart(2, '0')}`;
    const iso = `${yearMonth}-${(day ?? '1').padStart(2, '0')}`;
    return /^\d{4}-\d\d-\d\d$/.test(iso) && isCalendarDate(iso) ? [day ? iso : yearMonth] : [];
  });
  return [...new Set(readings)];
}
