import type { accountRoutes } from '../../../src/modules/accounts/index.ts';
import { apiOf } from '../kit/api.ts';

export type AccountRoutes = typeof accountRoutes;

export const accountsApi = apiOf<AccountRoutes>();
