import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'preferences',
    title: '志愿明细',
    roles: ['city'],
    menu: { group: '志愿', order: 50 },
    load: () => import('./PreferencesPage.tsx'),
  },
];
