import { Table } from 'antd';
import type { ReactNode } from 'react';
import { SITTING_NAMES } from '../../../src/modules/exams/names.ts';
import { showTime } from '../../shared/time.ts';
import { ActionButton } from '../kit/ActionButton.tsx';
import { Field } from '../kit/Field.tsx';
import { MomentInput } from '../kit/MomentInput.tsx';
import { FormDialog, IN_ROW } from '../kit/SubmitForm.tsx';
import { useYear } from '../kit/session.ts';
import { type Body, examsApi, SITTING_CHOICES } from './api.ts';

type Values = Body<'POST /years/:year/exam-papers'>;

const FIELDS = (
  <>
    <Field name="name" label="场次名称" />
    <Field name="grade" label="考试" options={SITTING_CHOICES} />
    <Field name="subjects" label="包含的科目" optional extra="与成绩中的科目同名，用顿号分开。不填则同场次名称" />
    <Field name="startsAt" label="开始时间">
      <MomentInput />
    </Field>
    <Field name="endsAt" label="结束时间">
      <MomentInput />
    </Field>
  </>
);

export function Timetable(): ReactNode {
  const year = useYear();
  const { data } = examsApi.useGet('GET /years/:year/exam-papers', { year });
  return (
    <>
      <div className="toolbar">
        <FormDialog<Values>
          label="添加场次"
          button={{ type: 'primary' }}
          initial={{ grade: 9 }}
          submit={(body) => examsApi.call('POST /years/:year/exam-papers', { year, body })}
        >
          {FIELDS}
        </FormDialog>
      </div>
      <Table
        size="small"
        rowKey="id"
        pagination={false}
        dataSource={data}
        locale={{ emptyText: '还没有场次，请先添加' }}
        columns={[
          { title: '场次', dataIndex: 'name' },
          { title: '考试', render: (_, row) => SITTING_NAMES[row.grade] },
          { title: '科目', render: (_, row) => row.subjects.join('、') },
          { title: '时间', render: (_, row) => `${showTime(row.startsAt)} 至 ${showTime(row.endsAt)}` },
          {
            title: '操作',
            render: (_, row) => (
              <>
                <FormDialog<Values>
                  label="修改"
                  button={IN_ROW}
                  initial={{ ...row, grade: row.grade as 8 | 9, subjects: row.subjects.join('、') }}
                  submit={(body) =>
                    examsApi.call('PUT /years/:year/exam-papers/:examPaperId', { year, examPaperId: row.id, body })
                  }
                >
                  {FIELDS}
                </FormDialog>
                <ActionButton
                  {...IN_ROW}
                  danger
                  confirm={`删除${row.name}及其监考安排？`}
                  action={() =>
                    examsApi.call('DELETE /years/:year/exam-papers/:examPaperId', { year, examPaperId: row.id })
                  }
                >
                  删除
                </ActionButton>
              </>
            ),
          },
        ]}
      />
    </>
  );
}
