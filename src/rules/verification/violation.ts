/** The published properties of a placement, by number. */
export const PROPERTIES = {
  1: '每名考生恰好出现一次',
  2: '只投向本人填报且有资格的志愿',
  3: '录取人数符合计划和末位同分规则',
  4: '没有考生被排序更靠后的考生越过',
  5: '有人想去的计划不留空额',
  6: '每名考生都得到规则允许的最靠前志愿',
} as const;

export interface Violation {
  property: keyof typeof PROPERTIES;
  candidates: string[];
  plan: { school: string; batch: string; category: string; from?: string; area?: string } | null;
  message: string;
}

/** One row of a result file. `batch`, `category` and `choice` are undefined where the file has no such column. */
export interface ResultRow {
  candidate: string;
  school: string;
  batch?: string;
  category?: string;
  choice?: string;
}
