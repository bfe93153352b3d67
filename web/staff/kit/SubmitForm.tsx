import { Alert, Button, type ButtonProps, Form, type FormRule, Modal } from 'antd';
import { type ReactNode, useId, useRef, useState } from 'react';
import type { ApiError } from '../../shared/api.ts';
import { useRefresh } from './api.ts';

export const REQUIRED: FormRule[] = [{ required: true }];

interface FormProps<Values> {
  initial?: Partial<Values>;
  submit(values: Values): Promise<unknown>;
  submitText?: string;
  /** The form's items. */
  children: ReactNode;
}

/** A form that sends once, shows the server's refusal beside its fields, keeps what was typed, and reloads the page's data. */
export function SubmitForm<Values>({
  initial,
  submit,
  submitText = '保存',
  onCancel,
  children,
}: FormProps<Values> & { onCancel?(): void }): ReactNode {
  const [form] = Form.useForm<Values>();
  const [failure, setFailure] = useState('');
  const [busy, setBusy] = useState(false);
  const sending = useRef(false);
  const refresh = useRefresh();
  const finish = async (values: Values): Promise<void> => {
    if (sending.current) return;
    sending.current = true;
    setBusy(true);
    setFailure('');
    try {
      await submit(values);
      await refresh();
    } catch (error) {
      const { message, errors = [] } = error as ApiError;
      setFailure(message);
      form.setFields(
        errors.flatMap(({ column, message: text }) =>
          column ? [{ name: column.split('.') as never, errors: [text] }] : [],
        ),
      );
    } finally {
      sending.current = false;
      setBusy(false);
    }
  };
  return (
    <Form form={form} name={useId()} layout="vertical" initialValues={initial} onFinish={finish}>
      {children}
      {failure && <Alert type="error" showIcon title={failure} style={{ marginBottom: 16 }} />}
      <div className="toolbar" style={onCancel && { justifyContent: 'flex-end' }}>
        {onCancel && <Button onClick={onCancel}>取消</Button>}
        <Button type="primary" htmlType="submit" loading={busy}>
          {submitText}
        </Button>
      </div>
    </Form>
  );
}

/** A button that opens a form in a dialog. */
export function FormDialog<Values>({
  label,
  title = label,
  button,
  width,
  submit,
  ...form
}: FormProps<Values> & { label: string; title?: string; button?: ButtonProps; width?: number }): ReactNode {
  const [open, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Modal
        title={title}
        open={open}
        onCancel={close}
        footer={null}
        width={width}
        mask={{ closable: false }}
        destroyOnHidden
      >
        <SubmitForm<Values> {...form} submit={(values) => submit(values).then(close)} onCancel={close} />
      </Modal>
    </>
  );
}

/** The look of a button inside a table row. */
export const IN_ROW: ButtonProps = { type: 'link', size: 'small' };
