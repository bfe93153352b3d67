import { MenuOutlined } from '@ant-design/icons';
import { Button, Drawer, Grid, Menu, Skeleton } from 'antd';
import { type ReactNode, Suspense, useEffect, useState } from 'react';
import { Link, Outlet, useLocation } from 'react-router';
import { MENU_GROUPS, type StaffPage } from '../kit/section.ts';
import { useYear } from '../kit/session.ts';
import { TopBar } from './TopBar.tsx';

export function Workspace({ city, years, pages }: { city: string; years: number[]; pages: StaffPage[] }): ReactNode {
  const year = useYear();
  const section = useLocation().pathname.split('/')[2] || 'home';
  const isNarrow = Grid.useBreakpoint().md === false;
  const [menuOpen, setMenuOpen] = useState(false);
  useEffect(() => void scrollTo(0, 0), [section]);
  const groups = MENU_GROUPS.map((group) => ({
    type: 'group' as const,
    key: group,
    label: group,
    children: pages
      .filter(({ menu }) => menu?.group === group)
      .sort((a, b) => a.menu!.order - b.menu!.order)
      .map(({ path, title }) => ({ key: path, label: <Link to={`/${year}/${path}`}>{title}</Link> })),
  }));
  const items = [
    ...(years.length > 0 ? [{ key: 'home', label: <Link to={`/${year}`}>年度进展</Link> }] : []),
    ...groups.filter(({ children }) => children.length > 0),
  ];
  const menu = (
    <Menu
      mode="inline"
      inlineIndent={16}
      items={items}
      selectedKeys={[section]}
      onClick={() => setMenuOpen(false)}
      style={{ border: 0 }}
    />
  );
  return (
    <>
      <TopBar city={city} years={years}>
        {isNarrow && <Button type="text" icon={<MenuOutlined />} aria-label="菜单" onClick={() => setMenuOpen(true)} />}
      </TopBar>
      <div className="workspace">
        {isNarrow ? (
          <Drawer title="菜单" placement="left" size={240} open={menuOpen} onClose={() => setMenuOpen(false)}>
            {menu}
          </Drawer>
        ) : (
          <nav aria-label="菜单">{menu}</nav>
        )}
        <main key={`${year} ${section}`}>
          <Suspense fallback={<Skeleton active title={false} />}>
            <Outlet />
          </Suspense>
        </main>
      </div>
    </>
  );
}
