import { z } from 'zod';

const name = z.string().trim().min(1).max(100);
const columns = z.array(name).min(1).max(30);
const figure = z.number().min(-1e15).max(1e15);
const threshold = z.union([figure, name]);

export const orderStep = z.union([
  z.strictObject({ score: name }),
  z.strictObject({ grade: name }),
  z.strictObject({ tag: name }),
  z.strictObject({ gradeCounts: columns }),
  z.strictObject({ bestSubjects: columns }),
]);

/** At most `below` marks under the school's cut-off: a given figure, or else that of an earlier batch. */
const floor = z.strictObject({
  column: name,
  below: figure.min(0),
  batch: name.optional(),
  category: name.optional(),
  cutOffs: z.record(name, figure).optional(),
});

const category = z.strictObject({
  name,
  floor: floor.optional(),
  needsTag: name.optional(),
  unusedTo: z.strictObject({ batch: name, category: name.optional() }).optional(),
});

const batch = z.strictObject({
  name,
  method: z.enum(['parallel', 'sequential', 'tiers', 'penalty']).default('parallel'),
  ties: z.enum(['admit-all', 'admit-none', 'lottery']).default('admit-all'),
  seed: z.union([z.string().min(1).max(200), z.int().transform(String).pipe(z.string())]).optional(),
  lines: z.array(figure).max(100).optional(),
  penalties: z.array(figure.min(0)).max(30).optional(),
  preferences: name.optional(),
  /** 服从调剂. */
  adjust: z.boolean().optional(),
  categories: z.array(category).max(30).default([]),
});

const appliesTo = { batch: name.optional(), category: name.optional(), school: name.optional() };
export const condition = z.union([
  z.strictObject({ ...appliesTo, column: name, atLeast: threshold }),
  z.strictObject({ ...appliesTo, columns, atOrBelow: threshold, atMost: z.int().min(0) }),
  z.strictObject({ ...appliesTo, column: name, oneOf: z.array(name).min(1).max(100) }),
]);

export const rulesSchema = z.strictObject({
  grades: z.array(name).max(50).default([]),
  order: z.array(orderStep).max(50).optional(),
  batches: z.array(batch).max(30).default([]),
  conditions: z.array(condition).max(5000).default([]),
});

/** Rules as written. `order` left out means “by `score`, if there is such a column”. */
export type Rules = z.output<typeof rulesSchema>;
export type OrderStep = z.output<typeof orderStep>;
export type BatchRule = z.output<typeof batch>;
export type CategoryRule = z.output<typeof category>;
export type Condition = z.output<typeof condition>;
export type Floor = z.output<typeof floor>;
