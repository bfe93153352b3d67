import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'runs',
    title: '投档',
    roles: ['city'],
    menu: { group: '录取', order: 20 },
    load: () => import('./RunsPage.tsx'),
  },
  { path: 'runs/:runId', title: '投档结果', roles: ['city'], load: () => import('./RunPage.tsx') },
];
