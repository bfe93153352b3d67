import type { StaffPage } from '../kit/section.ts';

export const pages: StaffPage[] = [
  {
    path: 'subjects',
    title: '科目',
    roles: ['city'],
    menu: { group: '成绩', order: 10 },
    load: () => import('./SubjectsPage.tsx'),
  },
  {
    path: 'marks',
    title: '成绩',
    roles: ['city'],
    menu: { group: '成绩', order: 20 },
    load: () => import('./MarksPage.tsx'),
  },
];
