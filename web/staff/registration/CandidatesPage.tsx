import { type ReactNode, useState } from 'react';
import { useShowCode } from '../accounts/useShowCode.tsx';
import { ActionButton } from '../kit/ActionButton.tsx';
import { DataTable, Filter } from '../kit/DataTable.tsx';
import { ImportButton } from '../kit/ImportButton.tsx';
import { Page } from '../kit/Page.tsx';
import { IN_ROW } from '../kit/SubmitForm.tsx';
import { useMe, useYear } from '../kit/session.ts';
import { useOrganisationChoices } from '../organisations/choices.ts';
import { registrationApi as api } from './api.ts';

export default function CandidatesPage(): ReactNode {
  const year = useYear();
  const showCode = useShowCode();
  const [schoolId, setSchoolId] = useState<number>();
  const actions = (
    <>
      <ActionButton
        confirm="为还没有账号的考生生成登录码并下载。登录码只能下载这一次，请妥善保管。"
        action={() => api.download('POST /years/:year/candidate-codes', { year })}
      >
        发放登录码
      </ActionButton>
      {useMe().role === 'city' && <ImportButton what="考生" path={`/years/${year}/candidates`} />}
    </>
  );
  return (
    <Page title="考生" actions={actions}>
      <DataTable
        source={api.list('GET /years/:year/candidates', { year, query: { schoolId } })}
        searchHint="姓名、报名号或准考证号"
        empty="还没有考生。请先建好初中，再导入考生"
        filters={
          <Filter label="学校" value={schoolId} onChange={setSchoolId} options={useOrganisationChoices('junior')} />
        }
        columns={[
          { title: '报名号', dataIndex: 'registrationNumber' },
          { title: '姓名', dataIndex: 'name' },
          { title: '学校', dataIndex: 'school' },
          { title: '班级', dataIndex: 'className' },
          { title: '身份证号', dataIndex: 'idNumber' },
          { title: '资格', render: (_, row) => row.tags.join('、') },
          {
            title: '操作',
            render: (_, { id: candidateId, name }) => (
              <ActionButton
                {...IN_ROW}
                confirm={`${name}的原密码将失效，本人会看到这次重置。`}
                action={() =>
                  api.call('POST /years/:year/candidates/:candidateId/code', { year, candidateId }).then(showCode)
                }
              >
                重置密码
              </ActionButton>
            ),
          },
        ]}
      />
    </Page>
  );
}
