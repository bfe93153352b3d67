import { type ReactNode, useState } from 'react';
import { DataTable, Filter } from '../kit/DataTable.tsx';
import { ImportButton } from '../kit/ImportButton.tsx';
import { Page } from '../kit/Page.tsx';
import { useYear } from '../kit/session.ts';
import { useBatchChoices } from '../plans/choices.ts';
import { preferencesApi as api } from './api.ts';

export default function PreferencesPage(): ReactNode {
  const year = useYear();
  const [batchId, setBatchId] = useState<number>();
  return (
    <Page
      title="志愿明细"
      hint="只有市级用户能看到考生填了什么，每次查看都会记入日志。"
      actions={<ImportButton what="志愿" path={`/years/${year}/preferences`} />}
    >
      <DataTable
        source={api.list('GET /years/:year/preferences', { year, query: { batchId } })}
        rowKey={(row) => `${row.registrationNumber} ${row.batch}`}
        searchHint="姓名、报名号或准考证号"
        empty="还没有志愿。请先导入考生和招生计划，再导入志愿"
        filters={<Filter label="批次" value={batchId} onChange={setBatchId} options={useBatchChoices()} />}
        columns={[
          { title: '报名号', dataIndex: 'registrationNumber' },
          { title: '姓名', dataIndex: 'name' },
          { title: '初中', dataIndex: 'school' },
          { title: '批次', dataIndex: 'batch' },
          { title: '志愿', render: (_, row) => row.choices.join('　') },
        ]}
      />
    </Page>
  );
}
