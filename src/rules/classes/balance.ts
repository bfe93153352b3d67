import { groupBy } from '../group-by.ts';
import { sumOf } from '../sum.ts';
import { type Demands, named, type Pupil } from './model.ts';

/** A pupil with their class, or null while they have none. */
export type Member = Pupil & { classNumber: number | null };

export interface ClassFigures {
  classNumber: number;
  size: number;
  boys: number;
  girls: number;
  boarders: number;
  /** Of those who have a score. */
  mean: number | null;
  /** How many come from the junior school that sends the class the most. */
  mostFromOneJunior: number;
  /** Pupils who share their name with a classmate. */
  namesakes: number;
}

export function balanceOf(members: Member[], count: number): ClassFigures[] {
  const classes = groupBy(members, ({ classNumber }) => classNumber);
  return Array.from({ length: count }, (_, at) => {
    const pupils = classes.get(at + 1) ?? [];
    const scores = pupils.flatMap(({ score }) => score ?? []);
    const sharing = (trait: 'junior' | 'name'): number[] =>
      [...groupBy(pupils, (pupil) => pupil[trait])].flatMap(([value, group]) => (value ? [group.length] : []));
    return {
      classNumber: at + 1,
      size: pupils.length,
      boys: pupils.filter(({ sex }) => sex === 'M').length,
      girls: pupils.filter(({ sex }) => sex === 'F').length,
      boarders: pupils.filter(({ boarder }) => boarder).length,
      mean: scores.length > 0 ? sumOf(scores) / scores.length : null,
      mostFromOneJunior: Math.max(0, ...sharing('junior')),
      namesakes: sumOf(sharing('name'), (size) => (size > 1 ? size : 0)),
    };
  });
}

/** The highest class's figure less the lowest's. */
export function gapOf(classes: ClassFigures[], figure: keyof ClassFigures): number {
  const values = classes.flatMap((one) => one[figure] ?? []);
  return values.length > 0 ? Math.max(...values) - Math.min(...values) : 0;
}

/** The demands that these classes go against, each as a sentence. A pupil without a class breaks none. */
export function brokenDemands(members: Member[], { together, apart, pins }: Demands): string[] {
  const placed = new Map(members.flatMap((member) => (member.classNumber ? [[member.key, member]] : [])));
  const byClass = (keys: string[]): Member[][] => [
    ...groupBy(
      keys.flatMap((key) => placed.get(key) ?? []),
      ({ classNumber }) => classNumber,
    ).values(),
  ];
  return [
    ...together.map(byClass).flatMap((groups) => (groups.length > 1 ? [`${named(groups.flat())}要求同班`] : [])),
    ...apart.flatMap(byClass).flatMap((group) => (group.length > 1 ? [`${named(group)}要求不同班`] : [])),
    ...pins.flatMap(({ key, classNumber }) => {
      const member = placed.get(key);
      return member && member.classNumber !== classNumber ? [`${named([member])}指定在 ${classNumber} 班`] : [];
    }),
  ];
}
