import { cpus } from 'node:os';
import * as z from 'zod';
import { readStored } from '../src/io/stored.js';
import { timingSchema } from '../src/studies/bench/timing.js';

const VERSION = 2;

export const PHASES = ['read', 'descend', 'search', 'solve', 'verify'] as const;
export const SWEPT = ['horizon', 'samples', 'obstacles', 'states'] as const;

/** `safe` counts the plans that passed the independent check, and is null where the check lacks the samples. */
const safety = z.object({ plans: z.int(), safe: z.int().nullable() });

/** Bytes. */
const memory = z.object({ javascript: z.number(), webassembly: z.number() });

const measurement = z.object({
  ...timingSchema.shape,
  ...safety.shape,
  /** Plans that the planner called `optimal` or `feasible`, and the check rejected. */
  falselySafe: z.int(),
  /** Shares of the time. */
  phases: z.record(z.enum(PHASES), z.number()),
  /** Of each loop that ran to its end, by rising seed. */
  loopCosts: z.array(z.number()),
  /** Of the first few plans, to compare accuracy with configurations that finish no loop. */
  planCosts: z.array(z.number()),
});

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
const runSchema = z.object({
  version: z.literal(VERSION),
  command: z.string(),
  date: z.string(),
  machine: z.string(),
  loops: z.array(measurement.extend({ workload: z.string(), configuration: z.string() })).default([]),
  skipped: z.array(z.object({ workload: z.string(), configuration: z.string(), reason: z.string() })).default([]),
  forms: z.array(measurement.extend({ form: z.string() })).default([]),
  coldStarts: z
    .array(z.object({ configuration: z.string(), load: z.number(), create: z.number(), firstPlan: z.number() }))
    .default([]),
  sweeps: z.array(measurement.extend({ parameter: z.enum(SWEPT), value: z.int(), memory })).default([]),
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
export type Measurement = z.output<typeof measurement>;
export type ComparedLoop = z.output<typeof comparedLoop>;
export type Peers = NonNullable<Run['peers']>;

export function startRun(command: string): Run {
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${cpus().length} cores, Node.js ${process.versions.node}`;
  return runSchema.parse({ version: VERSION, command, date: new Date().toISOString(), machine });
}

/** Version 1 said `pairing` for a configuration, and `floor` for the lower bound and its total. */
function migrate(saved: unknown): unknown {
  const text = JSON.stringify(saved);
  if (!/"version":1\b/.test(text)) return saved;
  const renamed = text.replaceAll('"pairing":', '"configuration":').replace('"floor":{', '"lowerBound":{');
  return { ...JSON.parse(renamed.replace('"floor":', '"total":')), version: VERSION };
}

export function readRun(path: string): Run {
  const schema = z.preprocess(migrate, runSchema);
  return readStored(path, { kind: 'a saved benchmark run', version: VERSION, schema });
}
