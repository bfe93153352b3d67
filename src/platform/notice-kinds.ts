// Shared with the pages, so it imports nothing.

/** What the webhook says of each kind. A notice's own words may tell of marks, choices or health, so they stay here. */
export const NOTICE_KINDS = {
  announcement: '市里发给考生的通知',
  application: '申请有新的进展',
  'application-overdue': '有申请已超过办理时限',
  'registration-returned': '报名信息被退回',
  'registration-changed': '报名信息有修改',
  'scores-released': '成绩已发布',
  'scores-corrected': '成绩有更正',
  'preferences-changed': '志愿有变动',
  'password-reset': '密码被重置',
  admission: '有录取方面的消息',
  circular: '收到文件',
  other: '有其他新消息',
} as const;
export type NoticeKind = keyof typeof NOTICE_KINDS;
