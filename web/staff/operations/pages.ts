import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'system-status',
    title: '系统状态',
    roles: ['city'],
    menu: { group: '系统', order: 50 },
    load: () => import('./StatusPage.tsx'),
  },
];
