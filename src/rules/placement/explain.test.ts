import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderOf, literalPlace, randomCity } from '../../../test/literal-placement.ts';
import { checkFolder } from './check-folder.ts';
import { place } from './engine.ts';
import { explainer } from './explain.ts';

test('every explanation agrees with the result', () => {
  const seen = new Set();
  const check = (seed) => {
    const city = randomCity(seed);
    const { placement } = checkFolder(folderOf(city));
    const result = place(placement);
    const rows = literalPlace(city);
    city.rules.batches.forEach((rule, batch) => {
      const explain = explainer(placement, result, batch);
      rows.forEach(([id, , placedIn, category, choice], candidate) => {
        if (placedIn && placedIn < rule.name) return;
        const met = placedIn === rule.name && choice !== '0' ? Number(choice) : Infinity;
        const listed = city.preferences.filter(
          (row) => row.candidate === id && row.batch === (rule.preferences ?? rule.name),
        );
        const outcomes = explain(candidate);
        expect(outcomes.map((outcome) => outcome.choice)).toEqual(listed.map((row) => row.choice));
        for (const outcome of outcomes) {
          expect(outcome.reasons.length === 0).toBe(outcome.choice > met);
          expect(outcome.reasons.filter(({ kind }) => kind === 'admitted')).toEqual(
            outcome.choice === met ? [{ kind: 'admitted', category }] : [],
          );
          for (const reason of outcome.reasons) {
            seen.add(reason.shortfall?.by ?? reason.kind);
            if (reason.kind !== 'full') continue;
            if (rule.ties !== 'admit-none')
              expect(result.placed[reason.plan]).toBeGreaterThanOrEqual(result.capacity[reason.plan]);
            if (reason.shortfall.by === 'step') expect(city.rules.order).toContain(reason.shortfall.step);
            if (reason.shortfall.by === 'lottery') expect(rule.ties).toBe('lottery');
            if (reason.shortfall.by === 'tie-refused') expect(rule.ties).toBe('admit-none');
          }
        }
      });
    });
  };
  fc.assert(fc.property(fc.nat(), check), { seed: 2, numRuns: 400 });
  expect(seen.size).toBe(14);
});
