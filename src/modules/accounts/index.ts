import type { Module } from '../../platform/module.ts';
import { accountRoutes } from './routes.ts';
import { managedAccounts } from './staff-accounts.ts';

export { type CandidateCode, candidatesWithoutAccount, issueCandidateCodes } from './candidate-accounts.ts';
export { issueSetupCode } from './first-administrator.ts';
export { credentials } from './routes.ts';
export { type Credentials, createStaffAccount } from './staff-accounts.ts';
export { accountRoutes };

export const accountsModule: Module = {
  name: 'accounts',
  routes: accountRoutes,
  records: {
    accountId: (ctx, id) => managedAccounts(ctx).select('account.id').where('account.id', '=', id).executeTakeFirst(),
  },
  constraints: { account_username_taken: '这个账号名已被使用' },
};
