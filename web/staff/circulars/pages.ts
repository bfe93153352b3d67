import { STAFF_ROLES } from '../../../src/platform/access/roles.ts';
import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'circulars',
    title: '上传下达',
    roles: STAFF_ROLES,
    menu: { group: '申请与通知', order: 30 },
    load: () => import('./CircularsPage.tsx'),
  },
];
