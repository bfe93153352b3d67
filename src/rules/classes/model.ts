import type { Sex } from '../identity.ts';

export const CLASS_LIMITS = { classes: 200, pupils: 20_000 };

export interface Pupil {
  key: string;
  /** A pupil with none on record is counted with the girls. */
  sex: Sex | null;
  score: number | null;
  name?: string;
  junior?: string;
  /** The grade of the total, where the school may see it. */
  grade?: string;
  boarder?: boolean;
}

/** Pupils are named by their keys, and classes are counted from 1. */
export interface Demands {
  together: string[][];
  /** No two of a list share a class. */
  apart: string[][];
  pins: { key: string; classNumber: number }[];
}

export const NO_DEMANDS: Demands = { together: [], apart: [], pins: [] };

/** Its message names the cause, in Chinese. */
export class Impossible extends Error {}

export function named(pupils: Pupil[]): string {
  const names = pupils.slice(0, 6).map(({ key, name }) => (name ? `${name}（${key}）` : key));
  return names.join('、') + (pupils.length > names.length ? `等 ${pupils.length} 人` : '');
}
