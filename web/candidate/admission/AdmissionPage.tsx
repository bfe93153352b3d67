import type { ComponentChildren } from 'preact';
import type { admissionRoutes } from '../../../src/modules/admission/index.ts';
import { clientOf } from '../../shared/api.ts';
import { Facts } from '../kit/Facts.tsx';
import { Loaded, useLoad } from '../kit/load.tsx';

const api = clientOf<typeof admissionRoutes>();

export default function AdmissionPage(): ComponentChildren {
  return (
    <Loaded load={useLoad(() => api.call('GET /me/admission'))}>
      {({ admitted, announced }) =>
        admitted ? (
          <section class="card">
            <p class="note good">祝贺你，你已被正式录取</p>
            <h2 class="headline">{admitted.school}</h2>
            <Facts facts={{ 专业: admitted.programme, 批次: admitted.batch, 招生种类: admitted.category }} />
          </section>
        ) : (
          <section class="card">
            <h2>{announced ? '这一次你没有被录取' : '录取结果还没有公布'}</h2>
            <p>
              {announced
                ? '请留意市里关于征集志愿和补录的通知，也可以向学校老师咨询。'
                : '正式录取后，这里会显示你被哪所学校录取。'}
            </p>
          </section>
        )
      }
    </Loaded>
  );
}
