import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'letters',
    title: '录取通知书',
    roles: ['senior'],
    menu: { group: '新生', order: 10 },
    load: () => import('./LettersPage.tsx'),
  },
  {
    path: 'check-in',
    title: '新生报到',
    roles: ['senior'],
    menu: { group: '新生', order: 20 },
    load: () => import('./CheckInPage.tsx'),
  },
  {
    path: 'classes',
    title: '均衡分班',
    roles: ['senior'],
    menu: { group: '新生', order: 30 },
    load: () => import('./ClassesPage.tsx'),
  },
  {
    path: 'check-in-progress',
    title: '报到进度',
    roles: ['city'],
    menu: { group: '新生', order: 10 },
    load: () => import('./ProgressPage.tsx'),
  },
];
