import type { ShapeDescription } from '../geometry/description.js';
import type { PlanStatus } from '../planner/request/plan.js';
import type { Scenario } from './scenario.js';

export const SIMULATION_VERSION = 1;

/** The paper's three methods: no uncertainty; uncertainty without L1; and uncertainty with L1. */
export const PAPER_METHODS = ['nominal', 'baseline', 'l1'] as const;

/** Each takes L1's place. */
export const RIVALS = ['integral', 'high-gain', 'observer'] as const;

/**
 * `certified` is `l1` with certified radii, and `mean` is `l1` with a planner that is shown only each obstacle's mean.
 * `blind` is `nominal` with a planner that is shown no obstacles.
 */
export const METHODS = [...PAPER_METHODS, 'certified', 'blind', 'mean', ...RIVALS] as const;
export type Method = (typeof METHODS)[number];

export function usesL1(method: Method): boolean {
  return method === 'l1' || method === 'certified' || method === 'mean';
}

export function radiusKind(method: Method): 'tuned' | 'certified' {
  return method === 'certified' ? 'certified' : 'tuned';
}

/** What a kind of radius promises, in words for a terminal or a page. */
export interface Claims {
  radius: 'tuned' | 'certified';
  guarantee: string;
  assumptions: string[];
}

/** How a run towards a goal, or along waypoints, ended. */
export interface Arrival {
  /** It ended within the reference's tolerance. A run that stays safe short of its goal has not `failed`. */
  arrived: boolean;
  /** From when it stayed there. */
  arrivalTime: number | null;
  goalDistance: number;
  /** What the last plan found in its way: obstacles by name or by their place in the scenario, and `map`. */
  blockedBy: (string | number)[];
}

/** What a run came to. The scenario, method, seed and run number decide it, to the last bit. */
export interface Outcome extends Partial<Arrival> {
  /** It collided, had a `relaxed` or `failed` plan, or diverged. */
  failed: boolean;
  /** The planner's stage cost, of the true state and the planned input, summed over the planning steps. */
  cost: number;
  /** The least distance to any obstacle at any controller step, negative inside. Null without obstacles. */
  clearance: number | null;
  /** How often it entered an obstacle. A run goes on after a collision. */
  collisions: number;
  /** Plans that were `relaxed` or `failed`. */
  relaxedSteps: number;
  /** A run ends when it diverges. */
  diverged: boolean;
  /** Plans that were made. */
  steps: number;
  /** Controller steps at which an actuator was at its limit. */
  saturatedSteps: number;
  /** Controller steps at which the uncertainty was past `uncertainty.bounds`. */
  excessSteps: number;
  /** The root mean square of the norm of the input that acted, over all controller steps. It shows a loop that rings. */
  inputRms: number;
}

/** Wall-clock milliseconds of one `plan()` call. */
export interface PlanningTime {
  median: number;
  mean: number;
  worst: number;
}

export interface RunResult extends Outcome {
  /** The scenario's name. */
  scenario: string;
  method: Method;
  seed: number;
  run: number;
  radius: 'tuned' | 'certified';
  /** One sentence for each assumption of the guarantee that the run broke. */
  brokenAssumptions: string[];
  planningTime: PlanningTime;
  /** Present when it was asked for. */
  trace?: Trace;
}

/** Runs of several methods on the same draws: what `drp simulate` prints, and what a page shows. */
export interface Simulation {
  version: typeof SIMULATION_VERSION;
  scenario: Scenario;
  /** One per kind of radius among the runs. */
  claims: Claims[];
  runs: RunResult[];
}

/** One plan, for playback. */
export interface Frame {
  /** Where it falls in the trace's lists. */
  index: number;
  status: PlanStatus;
  /** The planned positions, at stages 0 to K. */
  plan: number[][];
  /** For a robot that has a heading: that of each of those. */
  headings?: number[];
  /** What the planner follows to a goal with a `speed`. */
  route?: number[][];
  /** Some of the lidar's hits. */
  scan?: number[][];
  /** Per obstacle that the planner was shown, at the stage where its margin is least. */
  obstacles: {
    /** Its place in the scenario. */
    obstacle: number;
    /** From 1 to K. */
    stage: number;
    /** Metres to spare in the risk constraint. */
    margin: number;
    /** tau and the robot's radius: the distance that the constraint keeps from the nearest samples. */
    threshold: number;
    /** The obstacle's sampled positions, at most 40 of them. */
    samples: number[][];
  }[];
}

/** A run's history. Every list but `frames` has one entry per entry of `times`. */
export interface Trace {
  /** The planning instants, evenly thinned to at most 1,000. */
  times: number[];
  positions: number[][];
  /** For a robot that has a heading. */
  headings?: number[];
  /** Where the robot should be. */
  reference: number[][];
  /** The least clearance from each time to the next; the last repeats the one before. Empty with nothing to touch. */
  clearance: number[];
  /** What acted on the plant, half a planning period after each time; the last repeats the one before. */
  inputs: number[][];
  /** Not a list by time: the model's names for its inputs, if it has any. */
  inputNames?: readonly string[];
  /** The true drift Lambda_mu, per input. */
  disturbance: number[][];
  /** The filtered estimate of the drift: the negative of what L1, or its rival, adds to the input. Else zero. */
  estimate: number[][];
  obstacles: { shape: ShapeDescription; name?: string; angle?: number; positions: number[][] }[];
  robotRadius: number;
  /** The robot's body, about its position and facing along x. */
  footprint?: ShapeDescription;
  /** At most 100, evenly spaced. */
  frames: Frame[];
}
