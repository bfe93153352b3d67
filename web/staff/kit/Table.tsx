import { Table as AntTable, type TableProps } from 'antd';
import type { ComponentProps, ReactNode } from 'react';

const FOCUSABLE = {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys can scroll a wide table only while it has the focus
  table: (props: ComponentProps<'table'>) => <table {...props} tabIndex={0} />,
};

/** Ant Design's table, which the keyboard can scroll. */
export function Table<Row extends object>(props: TableProps<Row>): ReactNode {
  return <AntTable<Row> components={FOCUSABLE} {...props} />;
}
