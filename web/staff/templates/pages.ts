import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'template',
    title: '投档模板',
    roles: ['city'],
    menu: { group: '录取', order: 10 },
    load: () => import('./TemplatePage.tsx'),
  },
];
