import type { ComponentType } from 'react';
import type { PersonnelRole } from '../../../src/platform/access/roles.ts';

/** The stages of the year in their order, and then what goes on all year. */
export const MENU_GROUPS = [
  '准备',
  '报名',
  '考务',
  '成绩',
  '志愿',
  '录取',
  '新生',
  '申请与通知',
  '门户',
  '系统',
] as const;

/** A module lists its pages in its folder's `pages.ts`, where the frame finds them. */
export interface StaffPage {
  /** Under `/staff/:year/`. */
  path: string;
  /** For a page in the menu, also a heading in the guide of each of its roles, where its help link leads. */
  title: string;
  roles: readonly PersonnelRole[];
  /** Left out for a page that is reached from another. Within a group, lower `order` comes first. */
  menu?: { group: (typeof MENU_GROUPS)[number]; order: number };
  load(): Promise<{ default: ComponentType }>;
}
