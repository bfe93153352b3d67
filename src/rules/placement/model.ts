import type { Table } from '../table/table.ts';
import type { BatchRule, Condition, OrderStep } from './rules-schema.ts';

export const MAX_CHOICE = 999;
/** The choice number of a candidate placed by 服从调剂. */
export const ADJUSTED = 0;

/** Some seats of one school in one batch and category. An empty `from` or `area` is open to all. */
export interface Plan {
  school: number;
  batch: number;
  /** An index into its batch's categories. */
  category: number;
  from: string;
  area: string;
  seats: number;
}

/** The lists filled in for one batch. Candidate c owns the entries from `starts[c]` to `starts[c + 1]`, by choice. */
export interface PreferenceLists {
  starts: Int32Array;
  choice: Int32Array;
  school: Int32Array;
  /** An index into `Placement.categoryNames`, or −1 where the preference names no category. */
  category: Int32Array;
}

/** A school's own marks. An empty `batch` or `category` matches all; an empty mark is no mark. */
export interface PriorityList {
  school: number;
  batch: string;
  category: string;
  marks: Map<number, string>;
}

/** A checked placement folder: all that the engine and the verifier have in common. */
export interface Placement {
  grades: string[];
  order: OrderStep[];
  batches: BatchRule[];
  conditions: Condition[];
  candidateIds: string[];
  candidates: Table;
  schools: string[];
  categoryNames: string[];
  plans: Plan[];
  /** For each batch, the lists that it reads. */
  preferences: PreferenceLists[];
  priorities: PriorityList[];
  /** For each batch, the candidates who accept adjustment. */
  adjusters: Set<number>[];
}

/** For each candidate, the index of their plan (−1 if unplaced) and the number of the choice that was met. */
export interface Outcome {
  plan: Int32Array;
  choice: Int32Array;
}

export const RESULT_HEADER = ['candidate', 'school', 'batch', 'category', 'choice'];

export function planNames(placement: Placement, plan: Plan): { school: string; batch: string; category: string } {
  const batch = placement.batches[plan.batch]!;
  return {
    school: placement.schools[plan.school]!,
    batch: batch.name,
    category: batch.categories[plan.category]!.name,
  };
}

export function splitTags(text: string): string[] {
  return text.split(/[\s,，、;；]+/).filter(Boolean);
}
