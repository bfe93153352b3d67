import { Form, Input, Select, type SelectProps } from 'antd';
import type { ReactNode } from 'react';
import { REQUIRED } from './SubmitForm.tsx';

interface Props extends Pick<SelectProps, 'options' | 'mode'> {
  name: string | (string | number)[];
  label: string;
  extra?: ReactNode;
  optional?: boolean;
  /** The control. Without one it is a drop-down if there are options, and otherwise a line of text. */
  children?: ReactNode;
}

/** A form item that is required unless it says otherwise. */
export function Field({ optional, options, mode, children, ...item }: Props): ReactNode {
  return (
    <Form.Item {...item} rules={optional ? [] : REQUIRED}>
      {children ??
        (options ? (
          <Select options={options} mode={mode} allowClear={optional} showSearch={{ optionFilterProp: 'label' }} />
        ) : (
          <Input />
        ))}
    </Form.Item>
  );
}
