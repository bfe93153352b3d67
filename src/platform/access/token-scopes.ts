/** The modules that an API token may be given. Accounts, hand-over and operations are for people alone. */
export const SCOPE_NAMES = {
  organisations: '单位',
  years: '年度',
  registration: '报名',
  exams: '考务',
  pe: '体育',
  circulars: '文件收发',
  scores: '成绩',
  analysis: '成绩分析',
  plans: '招生计划',
  templates: '录取规则',
  preferences: '志愿',
  admission: '录取',
  enrolment: '报到注册',
  applications: '申请审批',
  portal: '门户',
  audit: '操作日志',
} as const;

export const SCOPES = Object.keys(SCOPE_NAMES).flatMap((module) => [`${module}:read`, `${module}:write`]);

/** The scopes of which a token needs one to call a route: none if no token may, `any` for its own jobs and uploads. */
export function scopesFor(module: string, key: string): string[] | 'any' {
  if (module === 'platform' && /:(jobId|uploadId)/.test(key)) return 'any';
  if (!Object.hasOwn(SCOPE_NAMES, module)) return [];
  return key.startsWith('GET ') ? [`${module}:read`, `${module}:write`] : [`${module}:write`];
}

export function describeScope(scope: string): string {
  const [module, mode] = scope.split(':');
  return `${SCOPE_NAMES[module as keyof typeof SCOPE_NAMES]}（${mode === 'write' ? '读写' : '只读'}）`;
}
