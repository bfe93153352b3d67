import { type ReactNode, useState } from 'react';
import { DataTable, Filter } from '../kit/DataTable.tsx';
import { admissionApi as api } from './api.ts';

const change = (before: string | number | null, after: string | number | null): ReactNode =>
  before === after ? (
    after
  ) : (
    <>
      {before ?? '无'} → <b>{after ?? '无'}</b>
    </>
  );

export function Comparison({ year, runId }: { year: number; runId: number }): ReactNode {
  const others =
    api
      .useGet('GET /years/:year/runs', { year, query: { pageSize: 500 } })
      .data?.rows.filter(({ id }) => id !== runId) ?? [];
  const [chosen, setChosen] = useState<number>();
  const otherRunId = chosen ?? (others.find(({ id }) => id < runId) ?? others[0])?.id;
  if (!otherRunId) return <p>还没有别的投档可以对比。</p>;
  const pair = { year, runId, otherRunId };
  return (
    <div className="stack">
      <div className="toolbar">
        与
        <Filter
          label="对比的投档"
          value={otherRunId}
          onChange={setChosen}
          options={others.map(({ id, title }) => ({ value: id, label: title }))}
        />
        相比，有变化的计划和考生：
      </div>
      <DataTable
        source={api.list('GET /years/:year/runs/:runId/against/:otherRunId/plans', pair)}
        rowKey="plan"
        searchHint="学校、批次或种类"
        empty="各计划的名额、人数和投档线都没有变化"
        columns={[
          { title: '计划', dataIndex: 'plan' },
          { title: '可投名额', render: (_, row) => change(row.oldSeats, row.seats) },
          { title: '投档人数', render: (_, row) => change(row.oldPlaced, row.placed) },
          { title: '最低投档线', render: (_, row) => change(row.oldCutOff, row.cutOff) },
        ]}
      />
      <DataTable
        source={api.list('GET /years/:year/runs/:runId/against/:otherRunId/moves', pair)}
        rowKey="number"
        searchHint="考生或学校"
        empty="没有考生变动"
        columns={[
          { title: '考生', dataIndex: 'number' },
          { title: '姓名', dataIndex: 'name' },
          { title: '原来', dataIndex: 'before' },
          { title: '这一次', dataIndex: 'after' },
        ]}
      />
    </div>
  );
}
