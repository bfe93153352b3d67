export const REPORT_NAMES = {
  summary: '一分四率',
  box: '箱线图',
  transcript: '成绩单',
  segments: '分数段',
  ladder: '一分一段',
  rankBands: '名次段',
  extremes: '前后 N 名',
  grades: '等级分布',
  lines: '上线情况',
  borderline: '临界生',
  heldBack: '短板生',
  paper: '试卷分析',
  trend: '历次趋势',
  movers: '进退步',
  overview: '年度总览',
} as const;

export type ReportKey = keyof typeof REPORT_NAMES;
export const REPORT_KEYS = Object.keys(REPORT_NAMES) as [ReportKey, ...ReportKey[]];
export const TOTAL = '总分';
