import * as z from 'zod';
import { type ShapeDescription, shapeSchema } from '../../geometry/description.js';
import { nonNegative, numbers, positive, probability, wassersteinOrder } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { BoundsLike, MatrixLike, VectorLike } from '../../math/read.js';
import { type SystemDescription, storedSystemSchema, systemSchema } from '../../model/system.js';
import { type StateKey, stateKeySchema } from '../../model/states.js';
import { BACKENDS, type Backend, type WasmSource } from '../../solvers/problem.js';

export const ENCODINGS = ['cuts', 'epigraph'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const BETWEEN_STAGES = ['clear', 'risk', 'ignore'] as const;
export type BetweenStages = (typeof BETWEEN_STAGES)[number];

/** Weights are square matrices, their diagonals as lists, or one number for the whole diagonal. */
export interface CostOptions {
  Q: MatrixLike;
  R: MatrixLike;
  /** The last stage's weight: Q by default, or `'riccati'` for the cost of an endless horizon. */
  Qf?: MatrixLike | 'riccati';
  /** 2 (the default) sums e' Q e and the like. 1 sums |Q e|_1 and the like, and needs the `highs` backend. */
  norm?: 1 | 2;
}

/** A box, and the polytope A y <= b. Every part is optional. */
export interface SetLimits {
  min?: BoundsLike;
  max?: BoundsLike;
  A?: MatrixLike;
  b?: VectorLike;
}

export interface InputLimits extends SetLimits {
  /** The largest Euclidean norm of an input: a thrust limit. */
  norm?: number;
  /** The fastest change of each input, per second. */
  rate?: BoundsLike;
}

export interface StateLimits extends SetLimits {
  /** The largest Euclidean norm of the position's velocity. */
  speed?: number;
}

export interface RiskOptions {
  /** The probability of collision that is allowed, per stage and obstacle. */
  beta: number;
  /** The Wasserstein radius rho_y, or one per stage. */
  radius: VectorLike;
  /** p, for the Wasserstein distance of order 2p. 1 by default. */
  order?: number;
  /** N, for obstacles that bring no samples of their own. 40 by default. */
  samples?: number;
  /** Draws the planner's own samples anew at every call. Off by default, as it makes the constraint jump. */
  redraw?: boolean;
}

export interface PlannerOptions {
  system: SystemDescription;
  /** Seconds per stage. */
  dt: number;
  /** K, the number of stages. */
  horizon: number;
  cost: CostOptions;
  /** Always met, whatever the plan's status. */
  inputLimits?: InputLimits;
  /** On the mean, at stages 1 to K. */
  stateLimits?: StateLimits;
  risk: RiskOptions;
  /** The robot is a ball of this radius. 0 by default. */
  robotRadius?: number;
  /** A convex body in the plane, about the position and facing along x, that turns with the state `heading`. */
  footprint?: { shape: ShapeDescription; heading?: StateKey };
  /** What holds at every instant: no contact (`clear`, the default), the whole margin (`risk`), or nothing. */
  betweenStages?: BetweenStages;
  /** Extra clearance of `perStage` times the stage, up to `stages`. It is given up when it cannot be met. */
  backoff?: { perStage: number; stages: number };
  /**
   * The baseline law that tracks the plan. With it, the predicted covariance is that of the closed loop.
   * A nonlinear model may leave out the gain, and then has the LQ gains along its plan.
   */
  feedback?: { gain?: MatrixLike; samplePeriod: number };
  /** Ends the horizon in a state that some constant input holds. */
  endAtRest?: boolean;
  /** `daqp` by default; `osqp` for the epigraph, and `highs` for the 1-norm. */
  backend?: Backend;
  /** `cuts` by default. */
  encoding?: Encoding;
  /** False gives the epigraph variables for every stage, obstacle and sample. */
  screening?: boolean;
  /** False turns off the search over passing sides. */
  search?: boolean;
  /** The most rounds of convexification in one call, the search's included. */
  maxRounds?: number;
  /** When it has passed, the best plan so far is returned. Without it, no result depends on the clock. */
  timeLimitMs?: number;
  seed?: number;
  /** The backend's WebAssembly, when it is not served from beside the package's code. */
  wasm?: WasmSource;
}

/** MATLAB writes an infinite limit as null, and Python as Infinity. */
const limit = numbers<number>(0, 'The largest Euclidean norm.', true);

const setLimits = {
  min: numbers<BoundsLike>(1, 'Lower limits; null means none.', true).optional(),
  max: numbers<BoundsLike>(1, 'Upper limits; null means none.', true).optional(),
  A: numbers<MatrixLike>(2, 'Rows of the polytope A y <= b.').optional(),
  b: numbers<VectorLike>(1, 'Right-hand sides of the polytope A y <= b.', true).optional(),
};

export const radiusSchema = numbers<VectorLike>(1, 'The Wasserstein radius, or one per stage.');

export const riskSchema = z.strictObject({
  beta: probability,
  radius: radiusSchema,
  order: wassersteinOrder.optional(),
  samples: z.int().min(1).max(LIMITS.samples).optional(),
  redraw: z.boolean().optional(),
});

const footprintSchema = z.strictObject({ shape: shapeSchema, heading: stateKeySchema.optional() });

/** The options that a file can hold. */
export const storedPlannerSchema = z.strictObject({
  system: storedSystemSchema,
  dt: positive,
  horizon: z.int().min(1).max(LIMITS.horizon),
  cost: z.strictObject({
    Q: numbers<MatrixLike>(2, 'State weight, or its diagonal.'),
    R: numbers<MatrixLike>(2, 'Input weight, or its diagonal.'),
    Qf: z.union([z.literal('riccati'), numbers<MatrixLike>(2, 'Terminal weight, or its diagonal.')]).optional(),
    norm: z.literal([1, 2]).optional(),
  }),
  inputLimits: z
    .strictObject({
      ...setLimits,
      norm: limit.optional(),
      rate: numbers<BoundsLike>(1, 'The fastest change of each input, per second.', true).optional(),
    })
    .optional(),
  stateLimits: z.strictObject({ ...setLimits, speed: limit.optional() }).optional(),
  risk: riskSchema,
  robotRadius: nonNegative.optional(),
  footprint: footprintSchema.optional(),
  betweenStages: z.enum(BETWEEN_STAGES).optional(),
  backoff: z.strictObject({ perStage: nonNegative, stages: z.int().min(1).max(LIMITS.horizon) }).optional(),
  feedback: z
    .strictObject({ gain: numbers<MatrixLike>(2, 'Kb, m x n.').optional(), samplePeriod: positive })
    .optional(),
  endAtRest: z.boolean().optional(),
  backend: z.enum(BACKENDS).optional(),
  encoding: z.enum(ENCODINGS).optional(),
  screening: z.boolean().optional(),
  search: z.boolean().optional(),
  maxRounds: z.int().min(1).optional(),
  timeLimitMs: positive.optional(),
  seed: z.int().optional(),
});

export const plannerSchema = storedPlannerSchema.extend({
  system: systemSchema,
  footprint: footprintSchema.extend({ shape: z.custom<ShapeDescription>() }).optional(),
  wasm: z.custom<WasmSource>().optional(),
}) satisfies z.ZodType<PlannerOptions>;
