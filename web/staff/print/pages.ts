import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'print-font',
    title: '打印字体',
    roles: ['city'],
    menu: { group: '系统', order: 35 },
    load: () => import('./FontPage.tsx'),
  },
];
