import type { PlannerOptions } from '../../planner/request/options.js';
import { type ClosedLoop, createLoop } from '../../sim/loop.js';
import type { Scenario } from '../../sim/scenario.js';
import { readScenario } from '../../sim/setup.js';
import type { Episode, Workload } from './workload.js';

/** The scenario's own closed loop, with its uncertainty and L1. */
export function openWorkload(scenario: Scenario, overrides: Partial<PlannerOptions>): Workload {
  const setup = readScenario(scenario);
  let previous: ClosedLoop | undefined;
  return {
    async start(seed): Promise<Episode> {
      previous?.dispose();
      const loop = (previous = await createLoop(setup, { method: 'l1', seed, planner: overrides }));
      return {
        get isOver() {
          return loop.done;
        },
        step: () => ({ plan: loop.step(), milliseconds: loop.planMs }),
        cost: () => (loop.done ? loop.outcome.cost : null),
      };
    },
  };
}
