import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'messages',
    title: '通知考生',
    roles: ['city'],
    menu: { group: '申请与通知', order: 40 },
    load: () => import('./MessagesPage.tsx'),
  },
];
