import { Tabs, type TabsProps } from 'antd';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';

/** A page's tabs. The open one is kept in the address, so a link, a reload and the back button all find it. */
export function PageTabs({ defaultActiveKey, ...tabs }: TabsProps): ReactNode {
  const [address, setAddress] = useSearchParams();
  return (
    <Tabs
      {...tabs}
      defaultActiveKey={tabs.items?.find(({ key }) => key === address.get('tab'))?.key ?? defaultActiveKey}
      onChange={(tab) => setAddress({ tab }, { replace: true })}
    />
  );
}
