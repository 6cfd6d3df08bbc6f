import type { PlannerOptions } from '../../src/planner/request/options.js';
import type { Plan, Planner } from '../../src/planner/request/plan.js';
import type { PlanRequest } from '../../src/planner/request/request.js';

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
  /** The independent check's verdict on each plan so far. Null where it cannot judge. */
  verdicts(): boolean[] | null;
}

/** Something to time `plan()` on, with one choice of options. */
export interface Workload {
  /** Ends the previous episode. */
  start(seed: number): Promise<Episode>;
  /** What a new process needs to make the first plan. */
  firstCall(): Promise<{ options: PlannerOptions; request: PlanRequest }>;
}

export function timePlan(planner: Planner, request: PlanRequest): Step {
  const started = performance.now();
  const plan = planner.plan(request);
  return { plan, milliseconds: performance.now() - started };
}
