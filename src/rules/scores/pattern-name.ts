/** What to call a candidate's pattern: where a city shows marks, it is their total. */
export const patternName = (pattern: string): string => (/^[\d.]+/.test(pattern) ? '总分' : '等级组合');
