import * as z from 'zod';
import { startResult } from '../src/cli/bench/suite.js';
import { readStored } from '../src/io/stored.js';
import { BENCH_VERSION, benchSchema, measurementSchema } from '../src/studies/bench/result.js';
import { timingSchema } from '../src/studies/bench/timing.js';

export type Kind = 'bench' | 'peers' | 'file' | 'experiment' | 'endurance';

export const SWEPT = ['horizon', 'samples', 'obstacles', 'states'] as const;

/** Bytes. */
const memory = z.object({ javascript: z.number(), webassembly: z.number() });

/** One loop of one planner, in the comparison with the peers. */
const comparedLoop = z.object({
  planner: z.string(),
  family: z.string(),
  seed: z.int(),
  milliseconds: z.array(z.number()),
  safe: z.int(),
  cost: z.number(),
  hasPassedAll: z.boolean(),
});

const crowd = timingSchema.extend({
  episodes: z.int(),
  /** The episodes that ended so. In all others the robot arrived, after a mean of `seconds`. */
  touched: z.array(z.int()),
  late: z.array(z.int()),
  seconds: z.number().nullable(),
  p999: z.number(),
  /** In a step: the median, p99 and most. */
  solves: z.array(z.int()),
  verified: z.int(),
  falselySafe: z.int(),
});

/** A run fills the parts that it measures. All times are in milliseconds. */
const runSchema = benchSchema.extend({
  forms: z.array(measurementSchema.extend({ form: z.string() })).default([]),
  sweeps: z.array(measurementSchema.extend({ parameter: z.enum(SWEPT), value: z.int(), memory })).default([]),
  crowds: z.array(crowd.extend({ configuration: z.string() })).default([]),
  controller: z.object({ step: z.number(), bytesPerStep: z.number() }).optional(),
  /** Memory after each equal part of the plans. */
  endurance: z.object({ plans: z.int(), memory: z.array(memory) }).optional(),
  experiment: z.object({ runs: z.int(), oneThread: z.number(), twoThreads: z.number() }).optional(),
  peers: z
    .object({
      versions: z.array(z.string()),
      loops: z.array(comparedLoop),
      /** Medians over the steps. `solving` is the share of steps that call the solver. */
      lowerBound: z.object({
        plan: z.number(),
        total: z.number(),
        pass: z.number(),
        daqp: z.number(),
        solving: z.number(),
      }),
    })
    .optional(),
});

export type Run = z.output<typeof runSchema>;
export type CrowdResult = z.output<typeof crowd>;
export type Memory = z.output<typeof memory>;
export type ComparedLoop = z.output<typeof comparedLoop>;
export type Peers = NonNullable<Run['peers']>;

export function startRun(command: string): Run {
  return runSchema.parse(startResult(command));
}

/** Version 1 said `pairing` for a configuration, and `floor` for the lower bound and its total. */
function migrate(saved: unknown): unknown {
  const text = JSON.stringify(saved);
  if (!/"version":1\b/.test(text)) return saved;
  const renamed = text.replaceAll('"pairing":', '"configuration":').replace('"floor":{', '"lowerBound":{');
  return { ...JSON.parse(renamed.replace('"floor":', '"total":')), version: BENCH_VERSION };
}

export function readRun(path: string): Run {
  const schema = z.preprocess(migrate, runSchema);
  return readStored(path, { kind: 'a saved benchmark run', version: BENCH_VERSION, schema });
}
