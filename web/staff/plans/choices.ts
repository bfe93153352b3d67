import type { Choice } from '../kit/DataTable.tsx';
import { useYear } from '../kit/session.ts';
import { plansApi } from './api.ts';

export function useBatchChoices(): Choice<number>[] {
  const { data = [] } = plansApi.useGet('GET /years/:year/batches', { year: useYear() });
  return data.map(({ id, name }) => ({ value: id, label: name }));
}
