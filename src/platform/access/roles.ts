export const STAFF_ROLES = ['city', 'county', 'junior', 'senior', 'site'] as const;
export const ROLES = [...STAFF_ROLES, 'candidate'] as const;
/** The three levels that candidates are registered under. */
export const OFFICE_ROLES = ['city', 'county', 'junior'] as const;

export type Role = (typeof ROLES)[number];
/** A staff role is also the kind of its organisation. */
export type StaffRole = (typeof STAFF_ROLES)[number];

export const KIND_NAMES: Record<StaffRole, string> = {
  city: '市',
  county: '县区',
  junior: '初中',
  senior: '高中',
  site: '考点',
};

export const ROLE_NAMES: Record<Role, string> = {
  city: '市级管理员',
  county: '县区管理员',
  junior: '初中管理员',
  senior: '高中管理员',
  site: '考点管理员',
  candidate: '考生',
};
