import { Alert } from 'antd';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { DataTable, Filter } from '../kit/DataTable.tsx';
import { ImportButton } from '../kit/ImportButton.tsx';
import { Page } from '../kit/Page.tsx';
import { useYear } from '../kit/session.ts';
import { useOrganisationChoices } from '../organisations/choices.ts';
import { scoresApi as api } from './api.ts';

export default function MarksPage(): ReactNode {
  const year = useYear();
  const [schoolId, setSchoolId] = useState<number>();
  const { data: subjects } = api.useGet('GET /years/:year/subjects', { year });
  return (
    <Page
      title="成绩"
      hint="按号码对应考生，并核对姓名。空白表示还没有录入，不是零分。"
      actions={<ImportButton what="成绩" path={`/years/${year}/marks`} />}
    >
      {subjects?.length === 0 && (
        <Alert
          type="warning"
          showIcon
          title={
            <>
              请先<Link to={`/${year}/subjects`}>设置科目</Link>，再导入成绩
            </>
          }
        />
      )}
      <DataTable
        source={api.list('GET /years/:year/marks', { year, query: { schoolId } })}
        searchHint="姓名、报名号或准考证号"
        empty="还没有考生，请先导入考生"
        filters={
          <Filter label="学校" value={schoolId} onChange={setSchoolId} options={useOrganisationChoices('junior')} />
        }
        columns={[
          { title: '报名号', dataIndex: 'registrationNumber' },
          { title: '姓名', dataIndex: 'name' },
          { title: '学校', dataIndex: 'school' },
          ...(subjects ?? []).map(({ id, name }) => ({ title: name, dataIndex: ['marks', id] })),
        ]}
      />
    </Page>
  );
}
