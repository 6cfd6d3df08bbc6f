import * as z from 'zod';
import { timingSchema } from './timing.js';

export const BENCH_VERSION = 2;
export const PHASES = ['read', 'descend', 'search', 'solve', 'verify'] as const;
export const STATUSES = ['optimal', 'feasible', 'relaxed', 'failed'] as const;
export const PERCENTILES = [0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 85, 90, 93, 95, 97, 98, 99, 100] as const;

/** What is optional, earlier releases did not save. */
export const measurementSchema = timingSchema.extend({
  plans: z.int(),
  statuses: z.record(z.enum(STATUSES), z.int()).optional(),
  /** The plans that passed an independent check. Null where there is none. */
  safe: z.int().nullable(),
  /** Plans that the planner called `optimal` or `feasible`, and that check rejected. */
  falselySafe: z.int(),
  /** The time at each of `PERCENTILES`. */
  percentiles: z.array(z.number()).optional(),
  /** Shares of the time. */
  phases: z.record(z.enum(PHASES), z.number()),
  /** Of each loop that ran to its end, by rising seed. */
  loopCosts: z.array(z.number()),
  /** Of the first few plans, to compare accuracy with configurations that finish no loop. */
  planCosts: z.array(z.number()),
});

const coldStartSchema = z.object({ load: z.number(), create: z.number(), firstPlan: z.number() });
const names = { workload: z.string(), configuration: z.string() };

/** All times are in milliseconds. */
export const benchSchema = z.object({
  version: z.literal(BENCH_VERSION),
  command: z.string(),
  date: z.string(),
  machine: z.string(),
  loops: z.array(measurementSchema.extend(names)).default([]),
  skipped: z.array(z.object({ ...names, reason: z.string() })).default([]),
  coldStarts: z.array(coldStartSchema.extend({ configuration: z.string() })).default([]),
});

export type Measurement = z.output<typeof measurementSchema>;
export type ColdStart = z.output<typeof coldStartSchema>;
export type BenchResult = z.output<typeof benchSchema>;
