import * as z from 'zod';
import { InputError } from '../../input/errors.js';
import { EXPERIMENT_VERSION } from './result.js';
import type { Outcome, PlanningTime } from '../../sim/result.js';
import { type ExperimentDesign, MOST_RUNS, designSchema, layOut } from './design.js';

export interface RunRecord extends Omit<Outcome, 'inputRms'> {
  /** The first release did not record it. */
  inputRms?: number;
  job: number;
  planningTime: PlanningTime;
}

/** Part `index` of `count` of an experiment, counted from 1, with the runs that it has done so far. */
export interface Shard {
  version: typeof EXPERIMENT_VERSION;
  /** The package's version. Another release may plan differently. */
  release: string;
  index: number;
  count: number;
  design: ExperimentDesign;
  records: RunRecord[];
}

const tally = z.int().min(0);
const part = z.int().min(1).max(MOST_RUNS);

const recordSchema = z.strictObject({
  job: tally,
  failed: z.boolean(),
  cost: z.number(),
  clearance: z.number().nullable(),
  collisions: tally,
  relaxedSteps: tally,
  diverged: z.boolean(),
  steps: tally,
  saturatedSteps: tally,
  excessSteps: tally,
  inputRms: z.number().optional(),
  arrived: z.boolean().optional(),
  arrivalTime: z.number().nullable().optional(),
  goalDistance: z.number().optional(),
  blockedBy: z.array(z.union([z.string(), tally])).optional(),
  planningTime: z.strictObject({ median: z.number(), mean: z.number(), worst: z.number() }),
});

export const shardSchema = z.strictObject({
  version: z.literal(EXPERIMENT_VERSION),
  release: z.string(),
  index: part,
  count: part,
  design: designSchema,
  records: z.array(recordSchema),
}) satisfies z.ZodType<Shard>;

/** A shard takes every `count`-th job, so that each gets its share of the slow rows. */
function jobsOf({ design, index, count }: Shard): number[] {
  const { jobs } = layOut(design);
  return Array.from({ length: Math.max(0, Math.ceil((jobs - index + 1) / count)) }, (_, i) => index - 1 + i * count);
}

/** The shard's jobs that have no record yet. */
export function pendingJobs(shard: Shard, field: string): number[] {
  const pending = new Set(jobsOf(shard));
  for (const { job } of shard.records) {
    if (!pending.delete(job)) throw new InputError(`${field}: records`, `job ${job}`, "each of the shard's jobs once");
  }
  return [...pending];
}

/** The path of the first field in which two JSON values differ. */
function firstDifference(first: unknown, second: unknown, path: string): string | undefined {
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) {
    return first === second ? undefined : path;
  }
  for (const key of Object.keys({ ...first, ...second })) {
    const inner = Array.isArray(first) ? `${path}[${key}]` : `${path}.${key}`;
    const found = firstDifference(Reflect.get(first, key), Reflect.get(second, key), inner);
    if (found) return found;
  }
  return undefined;
}

/** All records in the order of their jobs. Refuses shards that are not exactly one whole experiment. */
export function joinShards(files: readonly { name: string; shard: Shard }[]): RunRecord[] {
  const [first] = files;
  const { count } = first.shard;
  const owners = new Map<number, string>();
  for (const { name, shard } of files) {
    for (const key of ['release', 'count', 'design'] as const) {
      const field = firstDifference(first.shard[key], shard[key], key);
      if (field) throw new InputError(`${name}: ${field}`, 'a different experiment', `the same as in ${first.name}`);
    }
    const { index } = shard;
    if (index > count) throw new InputError(`${name}: index`, String(index), `at most ${count}`);
    if (owners.has(index)) {
      throw new InputError(name, `shard ${index}/${count}, repeated from ${owners.get(index)}`, 'each shard once');
    }
    owners.set(index, name);
    const { length } = pendingJobs(shard, name);
    if (length > 0) throw new InputError(name, `${length} runs missing`, 'a finished shard: run its command again');
  }

  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !owners.has(index));
  if (missing.length > 0) {
    const listed = missing.slice(0, 20).join(', ') + (missing.length > 20 ? ' and more' : '');
    throw new InputError('shards', `${listed} missing`, `all of 1 to ${count}`);
  }
  return files.flatMap(({ shard }) => shard.records).sort((one, other) => one.job - other.job);
}
