/** As a Chinese list is ordered: by pinyin, and 2班 before 10班. */
export const byPinyin = new Intl.Collator('zh-u-co-pinyin', { numeric: true }).compare;
