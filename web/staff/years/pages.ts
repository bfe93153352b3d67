import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'years',
    title: '考试年度',
    roles: ['city'],
    menu: { group: '系统', order: 30 },
    load: () => import('./YearsPage.tsx'),
  },
];
