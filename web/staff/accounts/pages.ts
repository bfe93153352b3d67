import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'accounts',
    title: '账号',
    roles: ['city', 'county', 'accounts'],
    menu: { group: '准备', order: 20 },
    load: () => import('./AccountsPage.tsx'),
  },
  {
    path: 'access',
    title: '登录与接口',
    roles: ['city'],
    menu: { group: '系统', order: 25 },
    load: () => import('./AccessPage.tsx'),
  },
];
