import { Form, Input, Radio, Select, Tag } from 'antd';
import { type ReactNode, useState } from 'react';
import { KIND_NAMES, ROLE_NAMES, type StaffRole } from '../../../src/platform/access/roles.ts';
import type { BodyOf } from '../../shared/api-types.ts';
import { ActionButton } from '../kit/ActionButton.tsx';
import type { RowOf } from '../kit/api.ts';
import { type Choice, choicesOf, DataTable, Filter } from '../kit/DataTable.tsx';
import { Page } from '../kit/Page.tsx';
import { FormDialog, IN_ROW, REQUIRED } from '../kit/SubmitForm.tsx';
import { useMe } from '../kit/session.ts';
import { useOrganisationChoices } from '../organisations/choices.ts';
import { type AccountRoutes, accountsApi as api } from './api.ts';
import { useShowCode } from './useShowCode.tsx';

function Fields({ levels }: { levels: Choice<StaffRole>[] }): ReactNode {
  const form = Form.useFormInstance();
  const [level, setLevel] = useState<StaffRole>('junior');
  const choose = (chosen: StaffRole): void => {
    setLevel(chosen);
    form.resetFields(['organisationId']);
  };
  return (
    <>
      <Form.Item label="级别">
        <Radio.Group
          options={levels}
          optionType="button"
          value={level}
          onChange={(event) => choose(event.target.value)}
        />
      </Form.Item>
      <Form.Item name="organisationId" label="单位" rules={REQUIRED}>
        <Select options={useOrganisationChoices(level)} showSearch={{ optionFilterProp: 'label' }} />
      </Form.Item>
      <Form.Item name="displayName" label="姓名" rules={REQUIRED}>
        <Input />
      </Form.Item>
      <Form.Item name="username" label="账号" rules={REQUIRED} extra="字母或数字，以字母开头">
        <Input autoComplete="off" />
      </Form.Item>
    </>
  );
}

function RowActions({
  row: { id: accountId, username, disabledAt },
}: {
  row: RowOf<AccountRoutes, 'GET /accounts'>;
}): ReactNode {
  const showCode = useShowCode();
  const setDisabled = (disabled: boolean): Promise<unknown> =>
    api.call('PUT /accounts/:accountId/disabled', { accountId, body: { disabled } });
  if (useMe().username === username) return '本人';
  if (disabledAt)
    return (
      <ActionButton {...IN_ROW} done="已启用" action={() => setDisabled(false)}>
        启用
      </ActionButton>
    );
  return (
    <>
      <ActionButton
        {...IN_ROW}
        confirm={`${username} 的原密码将失效，并立即退出登录。`}
        action={() => api.call('POST /accounts/:accountId/reset', { accountId }).then(showCode)}
      >
        重置密码
      </ActionButton>
      <ActionButton
        {...IN_ROW}
        danger
        confirm={`${username} 将立即退出登录，启用之前不能再登录。`}
        done="已停用"
        action={() => setDisabled(true)}
      >
        停用
      </ActionButton>
    </>
  );
}

export default function AccountsPage(): ReactNode {
  const [role, setRole] = useState<StaffRole>();
  const showCode = useShowCode();
  const levels = choicesOf(KIND_NAMES).slice(useMe().role === 'city' ? 0 : 2);
  const create = (
    <FormDialog<BodyOf<AccountRoutes, 'POST /accounts'>>
      label="新建账号"
      button={{ type: 'primary' }}
      submit={(body) => api.call('POST /accounts', { body }).then(showCode)}
    >
      <Fields levels={levels} />
    </FormDialog>
  );
  return (
    <Page title="工作人员账号" hint="每一级管理下级的账号。考生的账号在“考生”页发放。" actions={create}>
      <DataTable
        source={api.list('GET /accounts', { query: { role } })}
        searchHint="账号、姓名或单位"
        empty="还没有下级账号，请点“新建账号”"
        filters={<Filter label="级别" value={role} onChange={setRole} options={levels} />}
        columns={[
          { title: '账号', dataIndex: 'username' },
          { title: '姓名', dataIndex: 'displayName' },
          { title: '角色', render: (_, row) => ROLE_NAMES[row.role] },
          { title: '单位', dataIndex: 'organisation' },
          {
            title: '状态',
            render: (_, row) =>
              row.disabledAt ? (
                <Tag color="error">已停用</Tag>
              ) : row.mustChangePassword ? (
                <Tag>未设置密码</Tag>
              ) : (
                <Tag color="success">正常</Tag>
              ),
          },
          { title: '操作', render: (_, row) => <RowActions row={row} /> },
        ]}
      />
    </Page>
  );
}
