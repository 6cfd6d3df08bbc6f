import type { PlanStatus } from '../../planner/request/plan.js';

export const REPLAY_VERSION = 1;

export interface ReplaySettings {
  /** The planning period, in seconds. */
  dt: number;
  horizon: number;
  beta: number;
  /** N, the prediction errors drawn for each walker. */
  samples: number;
  /** The Wasserstein radii to compare. They are tuned, not certified. */
  radii: number[];
  /** Metres. */
  walkerRadius: number;
  robotRadius: number;
  /** The robot's cruising speed, in m/s. */
  speed: number;
  crossings: number;
  seed: number;
}

/**
 * - `robust`: plans against samples of the prediction's error.
 * - `mean`: trusts the mean prediction. With a radius, it keeps the same `threshold` from it that `robust` keeps.
 * - `blind`: is shown no walkers, and so tells how often they are in the way.
 */
export type ReplayPlanner = 'robust' | 'mean' | 'blind';

export interface Contender {
  planner: ReplayPlanner;
  /** 0 for `blind`, and for the plain `mean`. */
  radius: number;
}

/** One planner's figures over all crossings. A figure that has no crossing to rest on is null. */
export interface ReplayRow extends Contender {
  /** tau: the metres that the constraint keeps between the robot's edge and the nearest predicted walkers' edges. */
  threshold: number;
  crossings: number;
  /** Crossings in which the robot touched a walker. */
  collisions: number;
  /** Those of them in which every walker that it touched had appeared too near to be avoided. */
  unavoidable: number;
  /** Wilson's 95% interval for the probability of a collision of either kind. */
  collisionLow: number;
  collisionHigh: number;
  /** Metres from edge to edge at a crossing's closest approach, negative in a collision: the least and the median. */
  clearanceLeast: number | null;
  clearanceMedian: number | null;
  /** Crossings that reached the goal in the time allowed. */
  arrivals: number;
  /** Seconds. A crossing that did not arrive counts with the whole time allowed. */
  travelTimeMean: number;
  /** `relaxed` and `failed` plans, and all plans. */
  relaxedSteps: number;
  steps: number;
}

export interface TracedWalker {
  id: string;
  position: number[];
  /** At the stage (1 to K) where its margin is least. Absent when the planner was not shown this walker. */
  prediction?: { stage: number; margin: number; samples: number[][] };
}

export interface TracedStep {
  /** Seconds since the crossing began. */
  time: number;
  position: number[];
  /** The least from this step to the next. Null while nobody is in the scene. */
  clearance: number | null;
  status: PlanStatus;
  /** The planned positions, at stages 0 to K. */
  plan: number[][];
  walkers: TracedWalker[];
}

export interface CrossingTrace extends Contender {
  threshold: number;
  start: number[];
  goal: number[];
  /** The recording's frame at which it began. */
  frame: number;
  steps: TracedStep[];
}

export interface RecordingSummary {
  name: string;
  walkers: number;
  rows: number;
}

export interface ReplayResult {
  version: typeof REPLAY_VERSION;
  /** The recording that is crossed, and the one whose prediction errors are the samples. */
  scene: RecordingSummary;
  training: RecordingSummary;
  /** Whose data these are, as the user gave it. */
  credit?: string;
  /** Signs that a file was misread, or that the study flatters the samples. */
  warnings: string[];
  settings: ReplaySettings;
  /** `blind`, the plain `mean`, and then `mean` and `robust` for each radius. */
  rows: ReplayRow[];
  /** The crossing on which the plain `mean` came closest: by that planner, and by `robust` at the middle radius. */
  traces: CrossingTrace[];
}
