import { Card, Form, Input, InputNumber, Radio, Table } from 'antd';
import type { ReactNode } from 'react';
import type { BodyOf } from '../../shared/api-types.ts';
import { ActionButton } from '../kit/ActionButton.tsx';
import { choicesOf } from '../kit/DataTable.tsx';
import { Page } from '../kit/Page.tsx';
import { FormDialog, IN_ROW, REQUIRED } from '../kit/SubmitForm.tsx';
import { useYear } from '../kit/session.ts';
import { scoresApi as api, type ScoreRoutes } from './api.ts';

const KINDS = { marks: '分数', grade: '等级', pass: '合格与否' };

export default function SubjectsPage(): ReactNode {
  const year = useYear();
  const { data: subjects } = api.useGet('GET /years/:year/subjects', { year });
  const actions = (
    <>
      {subjects?.length === 0 && (
        <ActionButton action={() => api.call('POST /years/:year/subjects/preset', { year })}>
          套用北海的科目
        </ActionButton>
      )}
      <FormDialog<BodyOf<ScoreRoutes, 'POST /years/:year/subjects'>>
        label="新增科目"
        button={{ type: 'primary' }}
        initial={{ kind: 'marks' }}
        submit={(body) => api.call('POST /years/:year/subjects', { year, body })}
      >
        <Form.Item name="name" label="名称" rules={REQUIRED}>
          <Input />
        </Form.Item>
        <Form.Item name="kind" label="成绩形式">
          <Radio.Group options={choicesOf(KINDS)} />
        </Form.Item>
        <Form.Item name="fullMarks" label="满分" extra="记分数的科目填写">
          <InputNumber min={1} />
        </Form.Item>
      </FormDialog>
    </>
  );
  return (
    <Page
      title="科目"
      hint="成绩文件的表头要与科目名称一致。名称以“总分”开头的，投档规则把它当作总成绩。"
      actions={actions}
    >
      <Card size="small">
        <Table
          size="small"
          rowKey="id"
          pagination={false}
          dataSource={subjects}
          locale={{ emptyText: '还没有科目。可以套用北海的科目，也可以逐个新增' }}
          columns={[
            { title: '名称', dataIndex: 'name' },
            { title: '成绩形式', render: (_, { kind }) => KINDS[kind] },
            { title: '满分', render: (_, { fullMarks }) => fullMarks && Number(fullMarks) },
            {
              title: '操作',
              render: (_, { id: subjectId, name }) => (
                <ActionButton
                  {...IN_ROW}
                  danger
                  confirm={`删除科目“${name}”？`}
                  action={() => api.call('DELETE /years/:year/subjects/:subjectId', { year, subjectId })}
                >
                  删除
                </ActionButton>
              ),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
