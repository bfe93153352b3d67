import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'organisations',
    title: '单位',
    roles: ['city', 'county'],
    menu: { group: '准备', order: 10 },
    load: () => import('./OrganisationsPage.tsx'),
  },
];
