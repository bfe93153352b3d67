import { OFFICE_ROLES } from '../../../src/platform/access/roles.ts';
import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'pe',
    title: '体育考试',
    roles: OFFICE_ROLES,
    menu: { group: '考务', order: 5 },
    load: () => import('./PePage.tsx'),
  },
];
