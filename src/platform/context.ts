import type { AccountRole } from './access/roles.ts';
import type { Tx } from './database/connect.ts';
import { forbidden } from './errors.ts';
import type { Module } from './module.ts';

export interface Caller {
  /** `system` is the product acting by itself, with the city's scope; `public` has no scope. */
  role: AccountRole | 'system' | 'public';
  name: string;
  accountId: number | null;
  /** A staff member's organisation. */
  organisationId: number | null;
  /** Set for candidates only. */
  candidate: { id: number; year: number; schoolId: number } | null;
  address: string | null;
}

/** What every module function is handed: one transaction, one moment and one caller. */
export interface Context {
  db: Tx;
  now: Date;
  caller: Caller;
  modules: readonly Module[];
}

export const SYSTEM: Caller = {
  role: 'system',
  name: '系统',
  accountId: null,
  organisationId: null,
  candidate: null,
  address: null,
};
export const PUBLIC: Caller = { ...SYSTEM, role: 'public', name: '未登录' };

export function actsForCity({ caller }: Context): boolean {
  return caller.role === 'city' || caller.role === 'system';
}

/** The signed-in candidate, in a route that only candidates may call. */
export function self({ caller }: { caller: Caller }): NonNullable<Caller['candidate']> {
  if (!caller.candidate) throw forbidden();
  return caller.candidate;
}
