import { Alert, Select, Tabs } from 'antd';
import type { ReactNode } from 'react';
import type { Preview } from '../../../src/platform/imports/preview.ts';
import { ProblemTable } from './jobs.tsx';
import { Table } from './Table.tsx';

interface Props {
  preview: Preview;
  onRemap(mapping: Record<string, string | null>): void;
}

const SMALL = {
  size: 'small',
  scroll: { x: 'max-content' },
  pagination: { pageSize: 8, hideOnSinglePage: true, showSizeChanger: false },
} as const;

export function ImportPreview({ preview, onRemap }: Props): ReactNode {
  const { errors, warnings, changes, sample, wantedColumns, fileColumns } = preview;
  const counted = (label: string, { total, items }: { total: number; items: unknown[] }): string =>
    `${label}（${total}${total > items.length ? `，显示前 ${items.length}` : ''}）`;
  const shownColumns = wantedColumns.filter(({ key }) => fileColumns.some((column) => column.key === key));
  const changeColumns = Object.entries({
    row: '行',
    subject: '对象',
    field: '项目',
    before: '原值',
    after: '新值',
  }).map(([dataIndex, title]) => ({ dataIndex, title }));
  const tabs = [
    errors.total > 0 && {
      key: 'errors',
      label: counted('错误', errors),
      children: <ProblemTable problems={errors.items} />,
    },
    changes.total > 0 && {
      key: 'changes',
      label: counted('将被修改', changes),
      children: (
        <Table
          {...SMALL}
          columns={changeColumns}
          dataSource={changes.items.map((change, key) => ({ ...change, key }))}
        />
      ),
    },
    sample.length > 0 && {
      key: 'sample',
      label: '读到的内容',
      children: (
        <Table
          {...SMALL}
          rowKey="row"
          dataSource={sample}
          columns={[
            { title: '行', dataIndex: 'row' },
            ...shownColumns.map(({ key, name }) => ({ title: name, dataIndex: ['cells', key] })),
          ]}
        />
      ),
    },
    warnings.total > 0 && {
      key: 'warnings',
      label: counted('提醒', warnings),
      children: <ProblemTable problems={warnings.items} />,
    },
    { key: 'columns', label: '列的对应', children: <ColumnMapping preview={preview} onRemap={onRemap} /> },
  ];
  return (
    <>
      {errors.total > 0 ? (
        <Alert
          type="error"
          showIcon
          title={`发现 ${errors.total} 处错误，没有保存任何数据`}
          description="请在文件中改正后重新上传。表头没有认出来的，可以在“列的对应”中指定。"
        />
      ) : (
        <Alert
          type="info"
          showIcon
          title={`读到 ${preview.rowCount} 行，没有错误${warnings.total > 0 ? `，有 ${warnings.total} 条提醒` : ''}`}
          description={`确认后：${preview.summary.join('，')}`}
        />
      )}
      <Tabs items={tabs.filter((tab) => tab !== false)} />
    </>
  );
}

function ColumnMapping({ preview: { fileColumns, wantedColumns }, onRemap }: Props): ReactNode {
  const options = wantedColumns.map(({ key, name, required }) => ({
    value: key,
    label: required ? `${name}（必填）` : name,
  }));
  const choose = (index: number, key: string | null): void =>
    onRemap(
      Object.fromEntries(
        fileColumns.map((column) => [
          column.index,
          column.index === index ? key : column.key === key ? null : column.key,
        ]),
      ),
    );
  return (
    <Table
      {...SMALL}
      rowKey="index"
      dataSource={fileColumns}
      columns={[
        { title: '文件中的列', render: (_, { letter, header }) => `${letter}　${header}` },
        {
          title: '导入为',
          render: (_, { index, letter, key }) => (
            <Select
              allowClear
              placeholder="不导入"
              aria-label={`${letter} 列导入为`}
              value={key}
              options={options}
              onChange={(chosen) => choose(index, chosen ?? null)}
              style={{ width: 220 }}
            />
          ),
        },
      ]}
    />
  );
}
