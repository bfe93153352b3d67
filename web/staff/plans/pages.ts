import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'plans',
    title: '招生计划',
    roles: ['city'],
    menu: { group: '志愿', order: 10 },
    load: () => import('./PlansPage.tsx'),
  },
  {
    path: 'template',
    title: '投档规则',
    roles: ['city'],
    menu: { group: '录取', order: 10 },
    load: () => import('./TemplatePage.tsx'),
  },
];
