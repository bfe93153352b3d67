import { saveEvent } from '../modules/pe/index.ts';
import { USUAL_EVENTS } from '../rules/pe/reading.ts';
import type { DemoYear } from './model.ts';

const FORMULAS = {
  '1000米': '100-(x-220)/2',
  '800米': '100-(x-205)/2',
  立定跳远: 'x-130',
  跳绳: 'x/1.8',
  实心球: 'x/9',
  篮球: '130-x*2.5',
  足球: '130-x*3',
  排球: 'x*2.5',
};

/** The events with made-up formulas. The scores part invents the PE marks, so there are no raw results. */
export async function demoPeEvents({ ctx, year }: DemoYear): Promise<void> {
  for (const [name, formula] of Object.entries(FORMULAS)) {
    const takers = name === '1000米' ? 'M' : name === '800米' ? 'F' : 'chosen';
    const measure = USUAL_EVENTS.find((event) => event.name === name)!;
    await saveEvent(ctx, year, {
      ...measure,
      takers,
      fullPoints: 100,
      weight: 0.1,
      scales: { M: { formula }, F: { formula } },
    });
  }
}
