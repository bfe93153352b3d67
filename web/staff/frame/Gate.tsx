import { Button, Result } from 'antd';
import type { ReactNode } from 'react';
import { accountsApi } from '../accounts/api.ts';
import { Loaded } from '../kit/Page.tsx';
import { MeContext } from '../kit/session.ts';
import { Entrance, PasswordForm, SetupForm, SignInForm, signOut } from './Entrance.tsx';
import { Frame } from './Frame.tsx';

/** Decides between first set-up, signing in, choosing a password, and the work itself. */
export function Gate(): ReactNode {
  const city = accountsApi.useGet('GET /city');
  const session = accountsApi.useGet('GET /session');
  return (
    <Loaded query={city}>
      {({ name }) => {
        if (name === null)
          return (
            <Entrance city="" title="初始化系统">
              <SetupForm />
            </Entrance>
          );
        if (session.error?.status === 401)
          return (
            <Entrance city={name} title="工作人员登录">
              <SignInForm />
            </Entrance>
          );
        return (
          <Loaded query={session}>
            {(me) => {
              if (me.role === 'candidate') {
                const ways = [
                  <Button key="own" type="primary" href="/candidate/">
                    前往考生页面
                  </Button>,
                  <Button key="out" onClick={signOut}>
                    退出登录
                  </Button>,
                ];
                return <Result title="现在登录的是考生账号" extra={ways} />;
              }
              if (me.mustChangePassword)
                return (
                  <Entrance city={name} title="请先设置自己的密码">
                    <PasswordForm currentLabel="登录码" />
                  </Entrance>
                );
              return (
                <MeContext value={me}>
                  <Frame city={name} />
                </MeContext>
              );
            }}
          </Loaded>
        );
      }}
    </Loaded>
  );
}
