import { Button, Card, Popover, Table, Typography } from 'antd';
import type { EChartsOption, SeriesOption } from 'echarts';
import type { ReactNode } from 'react';
import type { ReplyOf } from '../../shared/api-types.ts';
import { Chart } from '../kit/Chart.tsx';
import { IN_ROW } from '../kit/SubmitForm.tsx';
import type { AnalysisRoutes } from './api.ts';

type Report = ReplyOf<AnalysisRoutes, 'GET /years/:year/analysis/:analysisExamId/report'>;
type Row = Report['rows'][number];

const MOST_LINES = 12;

function chartOf({ columns, rows: all, chart }: Report): EChartsOption {
  const { kind, columns: names, skip = 0 } = chart!;
  const rows = all.slice(skip);
  const figure = ({ cells }: Row, name: string): number => {
    const cell = cells[columns.findIndex((column) => column.name === name)];
    return typeof cell === 'number' ? cell : Number.NaN;
  };
  const labels = rows.map(({ cells }) => String(cells[0]));
  const across = (row: Row): number[] => names.map((name) => figure(row, name));
  const series: SeriesOption[] =
    kind === 'box'
      ? [{ type: 'boxplot', data: rows.map(across) }]
      : kind === 'line'
        ? rows.slice(0, MOST_LINES).map((row, at) => ({ type: 'line', name: labels[at], data: across(row) }))
        : names.map((name) => ({
            type: 'bar',
            name,
            stack: kind === 'stack' ? 'all' : undefined,
            barMaxWidth: 40,
            data: rows.map((row) => figure(row, name)),
          }));
  return {
    xAxis: { type: 'category', data: kind === 'line' ? names : labels },
    yAxis: { type: 'value', scale: kind === 'box' },
    series,
  };
}

export function ReportView({
  report,
  onEnter,
}: {
  report: Report;
  onEnter(unit: NonNullable<Row['unit']>): void;
}): ReactNode {
  const { columns, rows, total, note, unitName } = report;
  const cellOf = ({ cells, unit }: Row, at: number): ReactNode => {
    if (at === 0 && unit)
      return (
        <Button {...IN_ROW} onClick={() => onEnter(unit)}>
          {cells[0]}
        </Button>
      );
    return cells[at] ?? <Typography.Text type="secondary">无定义</Typography.Text>;
  };
  return (
    <Card size="small" title={unitName}>
      <p>
        {note}
        {total > rows.length && `。共 ${total} 行，这里显示前 ${rows.length} 行，全部请导出`}
      </p>
      {report.chart && rows.length > 0 && <Chart label={`${unitName}的图表`} option={chartOf(report)} />}
      <Table<Row & { key: number }>
        size="small"
        scroll={{ x: 'max-content' }}
        pagination={{ pageSize: 50, hideOnSinglePage: true, showSizeChanger: false }}
        dataSource={rows.map((row, key) => ({ ...row, key }))}
        locale={{ emptyText: '没有符合条件的学生' }}
        columns={columns.map(({ name, formula }, at) => ({
          title: formula ? (
            <Popover trigger="click" title={name} content={<div style={{ maxWidth: 320 }}>{formula}</div>}>
              <button type="button" className="formula">
                {name}
              </button>
            </Popover>
          ) : (
            name
          ),
          render: (_, row) => cellOf(row, at),
        }))}
      />
    </Card>
  );
}
