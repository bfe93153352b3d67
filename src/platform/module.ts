import type { Context } from './context.ts';
import type { Routes, Server, Site } from './http/route.ts';
import type { AnyImporter } from './imports/importer.ts';
import type { AnyJob } from './jobs/job.ts';

/** One step of the year, as the staff home page shows it. */
export interface YearStep {
  /** Its place in the year: 10 organisations, 20 registration, 30 exams, 40 scores, 50 plans, 60 preferences, 70 admission. */
  order: number;
  title: string;
  state: 'done' | 'open' | 'waiting';
  /** What is done in numbers, or what blocks it. */
  detail: string;
  /** The staff page where the work is done. */
  page: string;
}

/** Whether the record that a path parameter names exists within the caller's scope, and in the path's year if it has one. */
export type RecordCheck = (ctx: Context, id: number, year: number | undefined) => Promise<unknown>;

export interface Module {
  name: string;
  routes: Routes;
  /** Public pages outside the API. Called once for each server. */
  site?(server: Server): Site;
  /** A check for each path parameter that this module owns, such as `candidateId`. */
  records?: Record<string, RecordCheck>;
  importers?: AnyImporter[];
  jobs?: AnyJob[];
  /** What to tell the user when a database constraint of this name refuses a change. */
  constraints?: Record<string, string>;
  steps?(ctx: Context, year: number): Promise<YearStep[]>;
  /** Called before staff give these candidates a code, whether their first or a new one. It may refuse by throwing. */
  beforeCandidateReset?(ctx: Context, candidateIds: number[]): Promise<void>;
  /** Recurring work by its name. Each runs about once a minute as the system, in one process and one transaction. */
  upkeep?: Record<string, (ctx: Context) => Promise<void>>;
  /** Copies the module's set-up tables into a new year. Settings are copied without it. */
  copyYear?(ctx: Context, from: number, to: number): Promise<void>;
}
