import { Card } from 'antd';
import type { ReactNode } from 'react';
import { ActionButton } from '../kit/ActionButton.tsx';
import { Loaded, Page } from '../kit/Page.tsx';
import { useYear } from '../kit/session.ts';
import { templatesApi as api } from './api.ts';

function Sentences({ title, sentences }: { title: string; sentences: string[] }): ReactNode {
  return (
    sentences.length > 0 && (
      <>
        <b>{title}</b>
        <ol>
          {sentences.map((sentence) => (
            <li key={sentence}>{sentence}</li>
          ))}
        </ol>
      </>
    )
  );
}

export default function TemplatePage(): ReactNode {
  const year = useYear();
  return (
    <Page
      title="投档规则"
      hint="选一套规则，系统按本年度的科目、批次和招生种类生成条文。增加批次或种类后，请重新选用。"
    >
      <Loaded query={api.useGet('GET /years/:year/template', { year })}>
        {({ presets, chosen }) => (
          <>
            <Card size="small" title="选用规则">
              <div className="toolbar">
                {presets.map(({ key, name }) => (
                  <ActionButton
                    key={key}
                    done="已选用"
                    action={() => api.call('POST /years/:year/template/preset', { year, body: { preset: key } })}
                  >
                    {name}
                  </ActionButton>
                ))}
              </div>
            </Card>
            {chosen && (
              <Card size="small" title={`现行规则：${chosen.name}`}>
                <Sentences title="考生排序（前一条分不出先后，才看下一条）" sentences={chosen.order} />
                <Sentences title="批次（已投档的考生不再参加后面的批次）" sentences={chosen.batches} />
                <Sentences title="录取条件" sentences={chosen.conditions} />
              </Card>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
