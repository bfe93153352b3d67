const CHINA_OFFSET = 8 * 3_600_000;

/** `2026-07-15 08:00` in China, whatever the device's zone. */
export function showTime(moment: string | number | null | undefined, withSeconds = false): string {
  if (!moment) return '';
  return new Date(new Date(moment).getTime() + CHINA_OFFSET)
    .toISOString()
    .slice(0, withSeconds ? 19 : 16)
    .replace('T', ' ');
}
