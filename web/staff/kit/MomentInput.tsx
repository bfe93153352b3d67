import { DatePicker } from 'antd';
import dayjs from 'dayjs';
import type { ReactNode } from 'react';
import { showTime } from '../../shared/time.ts';

interface Props {
  id?: string;
  /** An ISO moment, as the server sends and takes it. */
  value?: string | null;
  onChange?(value: string | null): void;
  placeholder?: string;
}

/** A date and time that is read and typed in China time, whatever the computer's zone. */
export function MomentInput({ value, onChange, placeholder = '北京时间', id }: Props): ReactNode {
  return (
    <DatePicker
      id={id}
      showTime
      showNow={false}
      needConfirm={false}
      format="YYYY-MM-DD HH:mm"
      placeholder={placeholder}
      value={value ? dayjs(showTime(value)) : null}
      onChange={(picked) => onChange?.(picked ? `${picked.format('YYYY-MM-DDTHH:mm')}:00+08:00` : null)}
    />
  );
}
