import { Button, Checkbox, Form, Input, InputNumber } from 'antd';
import type { ReactNode } from 'react';
import { type ConversionBand, THREE_ONE_TWO } from '../../../src/rules/analysis/conversion.ts';
import { REPORT_NAMES } from '../../../src/rules/analysis/report-names.ts';
import { choicesOf } from '../kit/DataTable.tsx';
import { IN_ROW, REQUIRED } from '../kit/SubmitForm.tsx';
import { useMe } from '../kit/session.ts';

const REPORTS = choicesOf(REPORT_NAMES).filter(({ value }) => value !== 'overview');

function Conversion({
  value: bands = [],
  onChange,
}: {
  value?: ConversionBand[];
  onChange?(bands: ConversionBand[]): void;
}): ReactNode {
  const field = (at: number, key: keyof ConversionBand, label: string): ReactNode => (
    <InputNumber
      aria-label={`第 ${at + 1} 等的${label}`}
      size="small"
      min={0}
      value={bands[at]![key]}
      onChange={(figure) =>
        onChange?.(bands.map((band, other) => (other === at ? { ...band, [key]: figure ?? 0 } : band)))
      }
    />
  );
  return (
    <div className="sentences">
      <Checkbox checked={bands.length > 0} onChange={(event) => onChange?.(event.target.checked ? THREE_ONE_TWO : [])}>
        按等级赋分计入总分（预设 3+1+2 方案）
      </Checkbox>
      {[...bands.keys()].map((at) => (
        <div key={at} className="toolbar">
          第 {at + 1} 等占{field(at, 'share', '比例')}%，赋{field(at, 'high', '最高分')}至{field(at, 'low', '最低分')}分
          <Button {...IN_ROW} onClick={() => onChange?.(bands.filter((_, other) => other !== at))}>
            删除
          </Button>
          {at === bands.length - 1 && (
            <Button {...IN_ROW} onClick={() => onChange?.([...bands, { share: 1, high: 0, low: 0 }])}>
              增加一等
            </Button>
          )}
        </div>
      ))}
    </div>
  );
}

export function ExamFields({ isOfficial }: { isOfficial: boolean }): ReactNode {
  const { role } = useMe();
  return (
    <>
      <Form.Item name="name" label="名称" rules={REQUIRED}>
        <Input />
      </Form.Item>
      <Form.Item name="heldOn" label="考试日期" rules={REQUIRED}>
        <Input type="date" style={{ width: 180 }} />
      </Form.Item>
      {!isOfficial && (
        <Form.List name="subjects">
          {(rows, { add, remove }) => (
            <div className="sentences" style={{ marginBottom: 20 }}>
              {rows.map(({ key, name: at }) => (
                <div key={key} className="sentences indented">
                  <div className="toolbar">
                    科目
                    <Form.Item name={[at, 'name']} noStyle>
                      <Input aria-label={`科目 ${at + 1}`} style={{ width: 120 }} />
                    </Form.Item>
                    满分
                    <Form.Item name={[at, 'fullMarks']} noStyle>
                      <InputNumber aria-label={`科目 ${at + 1} 的满分`} min={1} />
                    </Form.Item>
                    <Form.Item name={[at, 'isOptional']} valuePropName="checked" noStyle>
                      <Checkbox>选考</Checkbox>
                    </Form.Item>
                    <Button {...IN_ROW} danger onClick={() => remove(at)}>
                      删除科目
                    </Button>
                  </div>
                  <Form.Item name={[at, 'conversion']} noStyle>
                    <Conversion />
                  </Form.Item>
                </div>
              ))}
              <div>
                <Button onClick={() => add({ name: '', fullMarks: 100 })}>增加科目</Button>
              </div>
            </div>
          )}
        </Form.List>
      )}
      {role === 'city' && (
        <Form.Item name="countyReports" label="向县区开放的报表">
          <Checkbox.Group options={REPORTS} />
        </Form.Item>
      )}
      {role !== 'junior' && (
        <Form.Item
          name="juniorReports"
          label="向学校开放的报表"
          extra={isOfficial && '发布之前，县区和学校看不到中考的任何结果；不公开的分数，他们始终看不到。'}
        >
          <Checkbox.Group options={REPORTS} />
        </Form.Item>
      )}
    </>
  );
}
