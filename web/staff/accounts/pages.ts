import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'accounts',
    title: '账号',
    roles: ['city', 'county'],
    menu: { group: '系统', order: 20 },
    load: () => import('./AccountsPage.tsx'),
  },
];
