import type { Backend } from '../../solvers/problem.js';
import type { Encoding } from './options.js';
import type { PlanRequest } from './request.js';

/**
 * - `optimal`: every constraint is verified, and the plan has converged to a local optimum.
 * - `feasible`: every constraint is verified, but the planner was stopped early, or brakes for want of a better plan.
 * - `relaxed`: no plan that meets the constraints was found; this one violates them least.
 * - `failed`: the solver gave nothing usable; the inputs are the previous plan's, shifted, or they brake.
 */
export type PlanStatus = 'optimal' | 'feasible' | 'relaxed' | 'failed';

export function isVerified({ status }: { status: PlanStatus }): boolean {
  return status === 'optimal' || status === 'feasible';
}

/** The worst breach of one obstacle's constraint, or of one limit. */
export interface Violation {
  kind: 'obstacle' | 'limit';
  /** What is violated, such as `request.obstacles[2]` or `planner.stateLimits.max[3]`. */
  field: string;
  /** The obstacle's, if it has one. */
  name?: string;
  stage: number;
  /** In metres for an obstacle, and in its own unit for a limit. */
  amount: number;
  /** Seconds until the plan first touches the obstacle, if it does. */
  contactTime?: number;
}

/** Why a plan is `relaxed` or `failed`. */
export interface Diagnosis {
  /** One sentence for a log. */
  message: string;
  /** Obstacles first: those that are touched, the soonest first, and otherwise the largest first. */
  violations: Violation[];
  /** What the solver reported. */
  solver: string;
}

/** Milliseconds. The phases add up to `total`. */
export interface PlanTimes {
  /** Checking and copying the request. */
  read: number;
  /** From the warm start to a local optimum: convexifying, encoding and checking, without the solver. */
  descend: number;
  /** The same work for other passing sides. */
  search: number;
  /** Inside the solver. */
  solve: number;
  /** Evaluating every constraint on the result, and writing the plan. */
  verify: number;
  total: number;
}

export interface PlanStats {
  /** Rounds of convexification, the search's included. */
  rounds: number;
  /** Calls to the solver. */
  solves: number;
  /** The solver's own iterations. */
  iterations: number;
  /** Choices of side that the search tried. 0 when it did not run. */
  candidates: number;
  /** The option that cut the call short, if one did. */
  stoppedBy?: 'timeLimitMs' | 'maxRounds';
  time: PlanTimes;
}

export interface Plan {
  status: PlanStatus;
  /** K x m. Finite and within their limits, whatever the status. */
  inputs: number[][];
  /** (K + 1) x n means, rolled out from the inputs. */
  states: number[][];
  cost: number;
  /** Metres to spare in the risk constraint, per obstacle (a map comes last) and stage 1 to K. Negative if violated. */
  margins: number[][];
  /** The obstacles that keep the plan from its goal: each one's name, or else its index, or `'map'`. */
  blockedBy: (string | number)[];
  /** With `reference.speed`: the points of the way to the goal. */
  route?: number[][];
  /** With it: whether the route ends at the goal or short of it. Outside the plane it is `straight`, and avoids nothing. */
  routeStatus?: 'found' | 'blocked' | 'straight';
  /** Present when the status is `relaxed` or `failed`. */
  diagnosis?: Diagnosis;
  stats: PlanStats;
}

/** In `Plan & Verdict`, which planners return, `status` narrows `diagnosis`. `Plan` itself is left open to extension. */
export type Verdict =
  | { status: 'optimal'; diagnosis?: undefined }
  | { status: 'feasible'; diagnosis?: undefined }
  | { status: 'relaxed'; diagnosis: Diagnosis }
  | { status: 'failed'; diagnosis: Diagnosis };

/** A plan with its first-order information. The derivatives hold for an `optimal` plan. */
export interface Analysis extends Plan {
  multipliers: {
    /** Cost per metre of extra clearance, per obstacle and stage 1 to K. */
    obstacles: number[][];
    /** The active limits and rows: the cost saved per unit by which each is loosened. */
    limits: { field: string; stage: number; value: number }[];
  };
  sensitivity: {
    /** d cost / d radius, when every stage's radius changes by the same amount. */
    radius: number;
    /** d cost / d radius, for stages 1 to K. */
    stageRadii: number[];
    /** d cost / d state. */
    state: number[];
  };
}

/** `createPlanner` gives a `Planner<Verdict>`. */
export interface Planner<Narrowing = unknown> {
  readonly backend: Backend;
  readonly encoding: Encoding;
  /** Plans one step, starting from the previous call's plan. */
  plan(request: PlanRequest): Plan & Narrowing;
  /** Plans as a new planner would, and leaves the warm start alone: for outer loops. */
  analyze(request: PlanRequest): Analysis & Narrowing;
  /** The converged subproblem as an epigraph in MPS format, and its plan. Stateless, like `analyze`. */
  exportMps(request: PlanRequest): { plan: Plan & Narrowing; mps: string };
  /** K x `count` x d: the sampled deviations of the robot's position that were paired with the obstacles' samples. */
  positionSamples(count?: number): number[][][];
  /** Forgets the previous plan, so that the next call is that of a new planner. */
  reset(): void;
  /** Frees the solver's memory. */
  dispose(): void;
}
