import { Tag } from 'antd';
import type { ReactNode } from 'react';

export function RunState({ run }: { run: { verified: boolean; source: string; finalAt: string | null } }): ReactNode {
  if (!run.verified) return <Tag color="error">未通过核验</Tag>;
  if (run.finalAt) return <Tag color="success">已正式录取</Tag>;
  return <Tag>{run.source === 'upload' ? '数据包试算' : '未采用'}</Tag>;
}
