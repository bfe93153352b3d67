import type { ComponentType } from 'react';
import type { PersonnelRole } from '../../../src/platform/access/roles.ts';

export const MENU_GROUPS = ['报名', '考务', '成绩', '志愿', '录取', '门户', '系统'] as const;

/** A module lists its pages in its folder's `pages.ts`, where the frame finds them. */
export interface StaffPage {
  /** Under `/staff/:year/`. */
  path: string;
  title: string;
  roles: readonly PersonnelRole[];
  /** Left out for a page that is reached from another. Within a group, lower `order` comes first. */
  menu?: { group: (typeof MENU_GROUPS)[number]; order: number };
  load(): Promise<{ default: ComponentType }>;
}
