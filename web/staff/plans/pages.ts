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
    path: 'talent-marks',
    title: '特长测试成绩',
    roles: ['city', 'senior'],
    menu: { group: '志愿', order: 20 },
    load: () => import('./TalentPage.tsx'),
  },
];
