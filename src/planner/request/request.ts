import type { NdArray } from 'ndarray';
import * as z from 'zod';
import { type ShapeDescription, shapeSchema } from '../../geometry/description.js';
import { bounded, nonNegative, numbers, oneOrMany } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { MatrixLike, VectorLike } from '../../math/read.js';
import { radiusSchema } from './options.js';

/** K x N x d positions at stages 1 to K: nested lists, an `ndarray`, or one flat typed array in that order. */
export type SamplesLike = readonly (readonly ArrayLike<number>[])[] | NdArray | Float64Array | Float32Array;

/** An obstacle brings either `samples`, or a `position` from which the planner predicts them. */
export interface Obstacle {
  shape: ShapeDescription;
  samples?: SamplesLike;
  position?: VectorLike;
  /** At rest by default. */
  velocity?: VectorLike;
  /** Standard deviation of the velocity on each axis, so that the prediction spreads along the horizon. */
  noise?: VectorLike;
  /** Standard deviation of the position on each axis, the same at every stage. */
  positionNoise?: VectorLike;
}

/** Either `states` or `goal`. */
export interface Reference {
  /** K + 1 states. */
  states?: MatrixLike;
  /** K inputs, zero by default. */
  inputs?: MatrixLike;
  /** One position (d entries) or one state (n entries) for every stage. */
  goal?: VectorLike;
}

/** `state' x + input' u` at one stage. States have stages 0 to K, and inputs 0 to K - 1. */
export interface Term {
  stage: number;
  state?: VectorLike;
  input?: VectorLike;
}

/** min <= the sum of the terms <= max. */
export interface LinearRow {
  terms: Term | readonly Term[];
  min?: number | null;
  max?: number | null;
}

/** With y the sum of the terms, adds `weight (y - target)^2 + slope y` to the cost. */
export interface CostTerm {
  terms: Term | readonly Term[];
  weight?: number;
  target?: number;
  slope?: number;
}

export interface PlanRequest {
  state: VectorLike;
  reference: Reference;
  obstacles?: Obstacle | readonly Obstacle[];
  /** K inputs to start from, in place of the previous plan. */
  guess?: MatrixLike;
  /** The input being applied now, for the limit on the rate. By default the previous plan's first input. */
  previousInput?: VectorLike;
  /** Replaces `risk.radius` for this call. */
  radius?: VectorLike;
  /** Constraints of the caller's own. They are verified and relaxed like state limits. */
  rows?: LinearRow | readonly LinearRow[];
  costTerms?: CostTerm | readonly CostTerm[];
}

const termsSchema = oneOrMany(
  z.strictObject({
    stage: z.int().min(0),
    state: numbers<VectorLike>(1, "Coefficients on the stage's state.").optional(),
    input: numbers<VectorLike>(1, "Coefficients on the stage's input.").optional(),
  }),
  LIMITS.horizon + 1,
);

export const obstacleSchema = z.strictObject({
  shape: shapeSchema,
  samples: numbers<SamplesLike>(3, 'K x N x d sampled positions, at stages 1 to K.').optional(),
  position: numbers<VectorLike>(1, 'The position now, in place of samples.').optional(),
  velocity: numbers<VectorLike>(1, 'The mean velocity.').optional(),
  noise: numbers<VectorLike>(1, 'Standard deviation of the velocity.').optional(),
  positionNoise: numbers<VectorLike>(1, 'Standard deviation of the position.').optional(),
});

export const referenceSchema = z.strictObject({
  states: numbers<MatrixLike>(2, 'K + 1 states.').optional(),
  inputs: numbers<MatrixLike>(2, 'K inputs.').optional(),
  goal: numbers<VectorLike>(1, 'One position or state for every stage, in place of states.').optional(),
});

export const rowsSchema = oneOrMany(
  z.strictObject({
    terms: termsSchema,
    min: numbers<number>(0, 'Lower limit.').nullish(),
    max: numbers<number>(0, 'Upper limit.').nullish(),
  }),
  LIMITS.userRows,
);

export const costTermsSchema = oneOrMany(
  z.strictObject({
    terms: termsSchema,
    weight: nonNegative.optional(),
    target: bounded.optional(),
    slope: bounded.optional(),
  }),
  LIMITS.userRows,
);

/** The request that a file can hold. `plan()` takes its keys from here, and checks the bulk data as it copies it. */
export const requestSchema = z.strictObject({
  state: numbers<VectorLike>(1, 'The measured state.'),
  reference: referenceSchema,
  obstacles: oneOrMany(obstacleSchema, LIMITS.obstacles).optional(),
  guess: numbers<MatrixLike>(2, 'K inputs to start from.').optional(),
  previousInput: numbers<VectorLike>(1, 'The input being applied now.').optional(),
  radius: radiusSchema.optional(),
  rows: rowsSchema.optional(),
  costTerms: costTermsSchema.optional(),
}) satisfies z.ZodType<PlanRequest>;
