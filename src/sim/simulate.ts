import * as z from 'zod';
import { parse } from '../input/schema.js';
import { DEFAULT_SEED } from '../math/random.js';
import { plannerSchema } from '../planner/request/options.js';
import type { WasmSource } from '../solvers/problem.js';
import { brokenAssumptions, claimsOf } from './claims.js';
import {
  type Claims,
  METHODS,
  type Method,
  type Outcome,
  type PlanningTime,
  type RunResult,
  SIMULATION_VERSION,
  type Simulation,
  type Trace,
  radiusKind,
} from './result.js';
import { type LoopOptions, createLoop } from './loop.js';
import type { Scenario } from './scenario.js';
import { type Setup, readScenario } from './setup.js';
import { largest, mean, median } from '../math/statistics.js';
import { TraceRecorder } from './trace.js';

export interface SimulateOptions {
  /** `l1` by default. */
  method?: Method;
  seed?: number;
  /** Which of the seed's independent runs, as an experiment numbers them. 0 by default. */
  run?: number;
  /** Keeps the run's history. */
  trace?: boolean;
  /** Called after each plan, with the share of the run that is done. */
  onProgress?: (share: number) => void;
  /** As for `createPlanner`. */
  wasm?: WasmSource;
}

const optionsSchema = z.strictObject({
  method: z.enum(METHODS).optional(),
  seed: z.int().optional(),
  run: z.int().min(0).optional(),
  trace: z.boolean().optional(),
  onProgress: z.custom<(share: number) => void>((value) => typeof value === 'function', 'a function').optional(),
  wasm: plannerSchema.shape.wasm,
}) satisfies z.ZodType<SimulateOptions>;

/** `simulate` without its checks and labels, for many runs of one scenario. */
export async function flyToEnd(
  setup: Setup,
  options: LoopOptions & Pick<SimulateOptions, 'trace' | 'onProgress'>,
): Promise<{ outcome: Outcome; brokenAssumptions: string[]; planningTime: PlanningTime; trace?: Trace }> {
  const loop = await createLoop(setup, options);
  try {
    const recorder = options.trace ? new TraceRecorder(loop) : undefined;
    const { outcome } = loop;
    const allTimes = new Float64Array(setup.steps);
    while (!loop.done) {
      (recorder ?? loop).step();
      allTimes[outcome.steps - 1] = loop.planMs;
      options.onProgress?.(outcome.steps / setup.steps);
    }
    const times = allTimes.subarray(0, outcome.steps);
    const planningTime = { median: median(times), mean: mean(times), worst: largest(times) };
    const broken = brokenAssumptions(outcome, setup, loop.broken);
    return { outcome, brokenAssumptions: broken, planningTime, ...(recorder && { trace: recorder.finish() }) };
  } finally {
    loop.dispose();
  }
}

/** Flies one closed loop from start to end. */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<RunResult> {
  const setup = readScenario(scenario);
  const { method = 'l1', seed = DEFAULT_SEED, run = 0, wasm, ...watch } = parse(optionsSchema, options, 'options');
  const { outcome, ...rest } = await flyToEnd(setup, { method, seed, run, ...watch, planner: { wasm } });
  const label = { scenario: scenario.name, method, seed, run, radius: radiusKind(method) };
  return { ...label, ...outcome, ...rest };
}

/** What is promised by each kind of radius that these methods use. */
export function claimsFor(scenario: Scenario, methods: readonly Method[]): Claims[] {
  const setup = readScenario(scenario);
  return [...new Set(methods.map(radiusKind))].map((kind) => claimsOf(setup, kind));
}

/** Flies each method on the same draws. */
export async function compareMethods(
  scenario: Scenario,
  methods: readonly Method[],
  options: Omit<SimulateOptions, 'method'>,
): Promise<Simulation> {
  const runs: RunResult[] = [];
  const claims = claimsFor(scenario, methods);
  for (const [done, method] of methods.entries()) {
    const onProgress = (share: number): void => options.onProgress?.((done + share) / methods.length);
    runs.push(await simulate(scenario, { ...options, method, onProgress }));
  }
  return { version: SIMULATION_VERSION, scenario, claims, runs };
}
