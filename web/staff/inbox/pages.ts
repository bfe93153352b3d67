import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'messages',
    title: '通知考生',
    roles: ['city'],
    menu: { group: '门户', order: 60 },
    load: () => import('./MessagesPage.tsx'),
  },
];
