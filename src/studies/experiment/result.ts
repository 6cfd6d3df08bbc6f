import type { Claims, Method, PlanningTime } from '../../sim/result.js';

export const EXPERIMENT_VERSION = 1;

/** The runs of one method on one scenario. A figure that has no runs to rest on is null. */
export interface ExperimentRow {
  scenario: string;
  method: Method;
  radius: 'tuned' | 'certified';
  runs: number;
  /** Runs with any of the next three causes. One run may have several. */
  failures: number;
  /** Runs with a collision. */
  collided: number;
  /** Runs with a `relaxed` or `failed` plan. */
  infeasible: number;
  diverged: number;
  /** Wilson's 95% interval for the probability of failure. */
  failureLow: number;
  failureHigh: number;
  /** Over the runs that succeeded, as in the paper. */
  costMean: number | null;
  costStd: number | null;
  /** `costMean` over that of the scenario's `nominal` runs with the same draws. */
  costRatio: number | null;
  /** Over all runs. */
  allCostMean: number;
  allCostStd: number | null;
  /** `allCostMean` over that of the `nominal` runs with the same draws. */
  allCostRatio: number | null;
  /** The mean over all runs of the applied input's root mean square. Null for shards of the first release. */
  inputRms: number | null;
  /** The least of any run. */
  clearance: number | null;
  /** `relaxed` and `failed` plans, over all runs. */
  relaxedSteps: number;
  /** Plans, over all runs. */
  steps: number;
  /** Runs in which an actuator reached its limit. */
  saturated: number;
  /** Runs in which the uncertainty passed its stated bounds. */
  exceeded: number;
  /** Runs that ended short of their goal. */
  stranded: number;
}

export const SWEEP_PARAMETERS = ['strength', 'radius', 'delay', 'knownDelay', 'noise'] as const;
export type SweepParameter = (typeof SWEEP_PARAMETERS)[number];

/** `factor` multiplies the scenario's uncertainty, its radius, or for a delay its `dt`. For noise it is the deviation. */
export interface SweepRow extends ExperimentRow {
  parameter: SweepParameter;
  factor: number;
}

/** The planner's and the actuators' limits: the scenario's own, both the planner's, or both the actuators'. */
export const AUTHORITIES = ['own', 'tight', 'wide'] as const;
export type Authority = (typeof AUTHORITIES)[number];

export interface ComparisonRow extends ExperimentRow {
  authority: Authority;
}

export interface ExperimentResult {
  version: typeof EXPERIMENT_VERSION;
  seed: number;
  /** `paper` is true for a built-in scenario with its own settings, whose rows can stand beside the paper's. */
  scenarios: { name: string; paper: boolean; claims: Claims[] }[];
  /** The paper's table: for each scenario, `nominal`, `baseline` and `l1`. */
  rows: ExperimentRow[];
  /** For each scenario, `certified` and `blind`, on fewer runs. May be empty. */
  extraRows: ExperimentRow[];
  /** L1 beside its rivals, under each authority. May be empty. */
  comparisons: ComparisonRow[];
  /** May be empty. */
  sweeps: SweepRow[];
  /** One per entry of `rows` and `extraRows`. The only part that depends on the machine, and not on the seed alone. */
  timings: ({ scenario: string; method: Method } & PlanningTime)[];
}
