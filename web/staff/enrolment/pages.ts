import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'letters',
    title: '录取通知书',
    roles: ['senior'],
    menu: { group: '录取', order: 70 },
    load: () => import('./LettersPage.tsx'),
  },
  {
    path: 'check-in',
    title: '新生报到',
    roles: ['senior'],
    menu: { group: '录取', order: 71 },
    load: () => import('./CheckInPage.tsx'),
  },
  {
    path: 'classes',
    title: '均衡分班',
    roles: ['senior'],
    menu: { group: '录取', order: 72 },
    load: () => import('./ClassesPage.tsx'),
  },
  {
    path: 'check-in-progress',
    title: '报到进度',
    roles: ['city'],
    menu: { group: '录取', order: 70 },
    load: () => import('./ProgressPage.tsx'),
  },
];
