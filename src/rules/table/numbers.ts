const DECIMAL = /^[+-]?(\d{1,40}(\.\d{0,20})?|\.\d{1,20})$/;
const SCALE = 20;

export const ABSENT = '缺考';

export function hasNoValue(text: string): boolean {
  return text === '' || text === ABSENT;
}

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** A decimal as an exact count of 10⁻²⁰, so that 0.3 − 0.1 ties with 0.2 and long rank keys keep every digit. */
export function exact(value: string | number): bigint {
  const text =
    typeof value === 'number'
      ? value.toLocaleString('en', { useGrouping: false, maximumFractionDigits: SCALE })
      : value;
  const [whole = '', fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(SCALE, '0'));
}

/** A whole number from `least` to `most`, or −1. A spreadsheet's "3.0" counts as 3. */
export function wholeNumber(text: string, least: number, most: number): number {
  const value = /^\d{1,9}(\.0*)?$/.test(text) ? Number(text) : -1;
  return value >= least && value <= most ? value : -1;
}

/** The shortest decimal for a result of `exact`. */
export function showExact(value: bigint): string {
  const digits = String(value < 0n ? -value : value).padStart(SCALE + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -SCALE)}.${digits.slice(-SCALE)}`.replace(/\.?0*$/, '');
}
