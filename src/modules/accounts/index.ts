import type { Module } from '../../platform/module.ts';
import { accountRoutes } from './routes.ts';
import { managedAccounts } from './staff-accounts.ts';
import { accountSteps } from './unit-accounts.ts';

export { type CandidateCode, candidatesWithoutAccount, issueCandidateCodes } from './candidate-accounts.ts';
export { issueSetupCode } from './first-administrator.ts';
export { recoverAdministrator } from './recovery.ts';
export { credentials } from './routes.ts';
export { anyPassword } from './session-routes.ts';
export { reconfirmed } from './sign-in.ts';
export { type Credentials, createStaffAccount } from './staff-accounts.ts';
export { accountRoutes };

export const accountsModule: Module = {
  name: 'accounts',
  routes: accountRoutes,
  records: {
    accountId: (ctx, id) => managedAccounts(ctx).select('account.id').where('account.id', '=', id).executeTakeFirst(),
    signOnProviderId: ({ db }, id) =>
      db.selectFrom('signOnProvider').select('id').where('id', '=', id).executeTakeFirst(),
    apiTokenId: ({ db }, id) => db.selectFrom('apiToken').select('id').where('id', '=', id).executeTakeFirst(),
  },
  steps: accountSteps,
  constraints: {
    account_username_taken: '这个账号名已被使用',
    sign_on_provider_name_taken: '已有同名的统一身份认证',
    sign_on_subject_taken: '这个统一身份已经绑定了别的账号，请先在那个账号中解除',
  },
};
