import { createPlanner } from '../../planner/create.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import type { Planner } from '../../planner/request/plan.js';
import type { PlanRequest } from '../../planner/request/request.js';
import { PROBLEM_REPEATS } from './tuning.js';
import { type Episode, type Workload, timePlan } from './workload.js';

/** A problem is one step, so each plan starts as a new planner's would, and the cost is the plan's own. */
export function openWorkload(
  problem: { planner: PlannerOptions; request: PlanRequest },
  overrides: Partial<PlannerOptions>,
): Workload {
  let existing: Planner | undefined;
  return {
    async start(): Promise<Episode> {
      const planner = (existing ??= await createPlanner({ ...problem.planner, ...overrides }));
      const costs: number[] = [];
      return {
        get isOver() {
          return costs.length === PROBLEM_REPEATS;
        },
        step() {
          planner.reset();
          const step = timePlan(planner, problem.request);
          costs.push(step.plan.cost);
          return step;
        },
        cost: () => costs[0],
      };
    },
  };
}
