import type { PlannerOptions } from '../../src/planner/request/options.js';
import type { Planner } from '../../src/planner/request/plan.js';
import type { PlanRequest } from '../../src/planner/request/request.js';
import type * as Loop from '../../src/sim/loop.js';
import type { Scenario } from '../../src/sim/scenario.js';
import type * as Setup from '../../src/sim/setup.js';
import type { Rows } from '../check/problem.js';
import { loadBuilt, loadLibrary } from '../product.js';
import { judgeFor } from './plain.js';
import { type Episode, type Workload, timePlan } from './workload.js';

export type FileSource = { problem: { planner: PlannerOptions; request: PlanRequest } } | { scenario: Scenario };

const REPEATS = 50;

/** A problem is one step, so each plan starts as a new planner's would, and the cost is the plan's own. */
function problemWorkload(options: PlannerOptions, request: PlanRequest): Workload {
  let existing: Planner | undefined;
  return {
    firstCall: async () => ({ options, request }),
    async start(): Promise<Episode> {
      const planner = (existing ??= await (await loadLibrary()).createPlanner(options));
      const plans: Rows[] = [];
      let cost = NaN;
      return {
        get isOver() {
          return plans.length === REPEATS;
        },
        step() {
          planner.reset();
          const step = timePlan(planner, request);
          plans.push(step.plan.inputs);
          cost = step.plan.cost;
          return step;
        },
        cost: () => cost,
        verdicts() {
          const judge = judgeFor(options, planner, request);
          return judge && plans.map(judge);
        },
      };
    },
  };
}

/** The scenario's own closed loop, with its uncertainty and L1. */
async function scenarioWorkload(scenario: Scenario, overrides: Partial<PlannerOptions>): Promise<Workload> {
  const { readScenario } = await loadBuilt<typeof Setup>('sim/setup.js');
  const { createLoop } = await loadBuilt<typeof Loop>('sim/loop.js');
  const setup = readScenario(scenario);
  const options = { ...setup.planner, ...overrides };
  let previous: Loop.ClosedLoop | undefined;
  const open = async (seed: number): Promise<Loop.ClosedLoop> => {
    previous?.dispose();
    return (previous = await createLoop(setup, { method: 'l1', seed, planner: overrides }));
  };
  return {
    async firstCall() {
      const loop = await open(1);
      loop.step();
      return { options, request: loop.request };
    },
    async start(seed): Promise<Episode> {
      const loop = await open(seed);
      const calls: { request: PlanRequest; inputs: Rows }[] = [];
      return {
        get isOver() {
          return loop.done;
        },
        step() {
          const plan = loop.step();
          calls.push({ request: structuredClone(loop.request), inputs: plan.inputs });
          return { plan, milliseconds: loop.planMs };
        },
        cost: () => (loop.done ? loop.outcome.cost : null),
        verdicts() {
          const verdicts = calls.map(({ request, inputs }) => judgeFor(options, loop.planner, request)?.(inputs));
          return verdicts.every((verdict) => verdict !== undefined) ? verdicts : null;
        },
      };
    },
  };
}

export async function fileWorkload(source: FileSource, overrides: Partial<PlannerOptions>): Promise<Workload> {
  if ('scenario' in source) return scenarioWorkload(source.scenario, overrides);
  return problemWorkload({ ...source.problem.planner, ...overrides }, source.problem.request);
}
