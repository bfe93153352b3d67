import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'candidates',
    title: '考生',
    roles: ['city', 'county', 'junior'],
    menu: { group: '报名', order: 10 },
    load: () => import('./CandidatesPage.tsx'),
  },
];
