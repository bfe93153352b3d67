import { groupBy } from '../group-by.ts';
import { type Demands, Impossible, named, type Pupil } from './model.ts';

/** Pupils who move as one. Classes are counted from 0 here. */
export interface Unit {
  members: Pupil[];
  /** Boys, then girls. */
  sexes: [number, number];
  pinned: number | null;
  rivals: Unit[];
  /** Its class so far, or −1. */
  at: number;
}

/** Joins those who stay together, and refuses demands that contradict each other. The demands' order has no effect. */
export function unitsOf(pupils: Pupil[], count: number, { together, apart, pins }: Demands): Unit[] {
  const byKey = new Map(pupils.map((pupil) => [pupil.key, pupil]));
  const namesOf = (keys: string[]): string => named(keys.map((key) => byKey.get(key)!));
  const joinedTo = new Map<string, string>();
  const leaderOf = (key: string): string => {
    while (joinedTo.has(key)) key = joinedTo.get(key)!;
    return key;
  };
  for (const keys of together)
    for (const key of keys) if (leaderOf(key) !== leaderOf(keys[0]!)) joinedTo.set(leaderOf(key), leaderOf(keys[0]!));
  const units = new Map<string, Unit>();
  for (const [leader, members] of groupBy(pupils, ({ key }) => leaderOf(key))) {
    const boys = members.filter(({ sex }) => sex === 'M').length;
    units.set(leader, { members, sexes: [boys, members.length - boys], pinned: null, rivals: [], at: -1 });
  }
  const unitOf = (key: string): Unit => units.get(leaderOf(key))!;

  for (const { key, classNumber } of pins) {
    const unit = unitOf(key);
    if (classNumber > count)
      throw new Impossible(`${namesOf([key])}指定在 ${classNumber} 班，但一共只有 ${count} 个班`);
    if (unit.pinned !== null && unit.pinned !== classNumber - 1)
      throw new Impossible(
        `${named(unit.members)}${unit.members.length > 1 ? '要求同班，却' : ''}同时指定在 ${unit.pinned + 1} 班和 ${classNumber} 班`,
      );
    unit.pinned = classNumber - 1;
  }
  for (const keys of apart.map((list) => [...new Set(list)])) {
    if (keys.length > count) throw new Impossible(`${namesOf(keys)}要求互不同班，但一共只有 ${count} 个班`);
    for (const [at, key] of keys.entries())
      for (const other of keys.slice(0, at)) {
        const [a, b] = [unitOf(other), unitOf(key)];
        if (a === b) throw new Impossible(`${namesOf([other, key])}既要求同班，又要求不同班`);
        if (a.pinned !== null && a.pinned === b.pinned)
          throw new Impossible(`${namesOf([other, key])}要求不同班，却都须在 ${a.pinned + 1} 班`);
        if (a.rivals.includes(b)) continue;
        a.rivals.push(b);
        b.rivals.push(a);
      }
  }
  return [...units.values()];
}
