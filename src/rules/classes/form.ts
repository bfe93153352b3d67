import { seededRandom } from '../random.ts';
import { deal } from './deal.ts';
import { level } from './level.ts';
import { CLASS_LIMITS, type Demands, Impossible, NO_DEMANDS, type Pupil } from './model.ts';
import { unitsOf } from './units.ts';

/** Each pupil's class by key. It depends on the pupils, the demands and the seed, and not on the order of any of them. */
export function formClasses(
  pupils: Pupil[],
  count: number,
  seed: string,
  demands: Demands = NO_DEMANDS,
): Map<string, number> {
  if (pupils.length > CLASS_LIMITS.pupils) throw new Impossible(`一次最多为 ${CLASS_LIMITS.pupils} 名学生分班`);
  if (pupils.length < count) throw new Impossible(`只有 ${pupils.length} 名学生，分不成 ${count} 个班`);
  const units = unitsOf(
    pupils.toSorted((a, b) => (a.key < b.key ? -1 : 1)),
    count,
    demands,
  );
  const random = seededRandom(`classes ${seed}`);
  deal(units, count, random);
  level(units, count, random);
  return new Map(units.flatMap(({ members, at }) => members.map(({ key }) => [key, at + 1])));
}
