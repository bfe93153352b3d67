import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'years',
    title: '考试年度',
    roles: ['city'],
    menu: { group: '准备', order: 5 },
    load: () => import('./YearsPage.tsx'),
  },
];
