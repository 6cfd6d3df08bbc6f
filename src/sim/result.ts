import type { ShapeDescription } from '../geometry/description.js';
import type { PlanStatus } from '../planner/request/plan.js';
import type { Scenario } from './scenario.js';

export const SIMULATION_VERSION = 1;

/** The paper's three methods: no uncertainty; uncertainty without L1; and uncertainty with L1. */
export const PAPER_METHODS = ['nominal', 'baseline', 'l1'] as const;

/** `certified` is `l1` with certified radii, and `blind` is `nominal` with a planner that is shown no obstacles. */
export const METHODS = [...PAPER_METHODS, 'certified', 'blind'] as const;
export type Method = (typeof METHODS)[number];

export function radiusKind(method: Method): 'tuned' | 'certified' {
  return method === 'certified' ? 'certified' : 'tuned';
}

/** What a kind of radius promises, in words for a terminal or a page. */
export interface Claims {
  radius: 'tuned' | 'certified';
  guarantee: string;
  assumptions: string[];
}

/** What a run came to. The scenario, method, seed and run number decide it, to the last bit. */
export interface Outcome {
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
  /** Per obstacle that the planner was shown, at the stage where its margin is least. */
  obstacles: {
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
  /** Where the robot should be. */
  reference: number[][];
  /** The least clearance from each time to the next; the last repeats the one before. Empty without obstacles. */
  clearance: number[];
  /** The true drift Lambda_mu, per input. */
  disturbance: number[][];
  /** L1's filtered estimate of the drift: the negative of what it adds to the input. Zero without L1. */
  estimate: number[][];
  obstacles: { shape: ShapeDescription; positions: number[][] }[];
  robotRadius: number;
  /** At most 100, evenly spaced. */
  frames: Frame[];
}
