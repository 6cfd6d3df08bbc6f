import type { PlannerOptions } from '../../planner/request/options.js';
import type { Plan, Planner } from '../../planner/request/plan.js';
import type { PlanRequest } from '../../planner/request/request.js';

export interface Step {
  plan: Plan;
  /** Of the whole `plan()` call, and nothing else. */
  milliseconds: number;
}

/** One closed loop under way. */
export interface Episode {
  readonly isOver: boolean;
  step(): Step;
  /** Null for a loop that has not run to its end, whose cost would compare with no other. */
  cost(): number | null;
  /** The verdict on each plan so far, where there is a check that is independent of the planner. */
  verdicts?(): boolean[];
}

/** Something to time `plan()` on, with one choice of options. */
export interface Workload {
  /** Ends the previous episode. */
  start(seed: number): Promise<Episode>;
}

/** What a module exports so that another process can time its workload. */
export interface WorkloadModule<Source = unknown> {
  openWorkload(source: Source, overrides: Partial<PlannerOptions>): Workload;
}

export function timePlan(planner: Planner, request: PlanRequest): Step {
  const started = performance.now();
  const plan = planner.plan(request);
  return { plan, milliseconds: performance.now() - started };
}
