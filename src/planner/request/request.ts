import * as z from 'zod';
import { type ShapeDescription, shapeSchema } from '../../geometry/description.js';
import type { OccupancyMap } from '../../geometry/map/description.js';
import { bounded, nonNegative, numbers, oneOrMany, positive, probability } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { MatrixLike, VectorLike } from '../../math/read.js';
import type { ForecastErrors } from './forecast-errors.js';
import type { SamplesLike } from './read-samples.js';
import { radiusSchema } from './options.js';

/** An obstacle brings `samples`, a forecast `path`, or a `position` from which the planner predicts. */
export interface Obstacle {
  shape: ShapeDescription;
  samples?: SamplesLike;
  /** K x d forecast positions at stages 1 to K. The samples are these plus the `errors`. */
  path?: MatrixLike;
  /** From `createErrors`, or K x N x d numbers that are read anew at each call. */
  errors?: ForecastErrors | SamplesLike;
  position?: VectorLike;
  /** At rest by default. */
  velocity?: VectorLike;
  /** Standard deviation of the velocity on each axis, so that the prediction spreads along the horizon. */
  noise?: VectorLike;
  /** Standard deviation of the position on each axis, the same at every stage. */
  positionNoise?: VectorLike;
  /** For diagnoses and `blockedBy`. */
  name?: string;
  /** Its own Wasserstein radius, or one per stage. */
  radius?: VectorLike;
  beta?: number;
  /** Radians by which the shape is turned, anticlockwise in the plane. */
  angle?: number;
  /** Radians by which the errors or the noise are turned, from the first axis towards the second. */
  heading?: number;
}

/** One of `states`, `positions` and `goal`. */
export interface Reference {
  /** K + 1 states. */
  states?: MatrixLike;
  /** K + 1 positions. The states and inputs that follow them are worked out from the model. */
  positions?: MatrixLike;
  /** K inputs, zero by default. */
  inputs?: MatrixLike;
  /** One position (d entries) or one state (n entries) for every stage. */
  goal?: VectorLike;
  /** With a goal: the most speed at which to follow a route to it, round the map and the fixed obstacles. */
  speed?: number;
  /** With a speed: positions to pass on the way to the goal, in order. */
  waypoints?: MatrixLike;
  /** Added to every state and input of the reference, such as to lean into a wind. */
  shift?: { state?: VectorLike; input?: VectorLike };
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
  /** An obstacle too, under the planner's radius and beta. */
  map?: OccupancyMap;
  /** n entries, added to the state's rate. */
  disturbance?: VectorLike;
  /** Replaces some of a nonlinear model's parameters for this call. */
  parameters?: Record<string, number>;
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
  path: numbers<MatrixLike>(2, 'K x d forecast positions, in place of samples.').optional(),
  errors: numbers<SamplesLike>(3, 'K x N x d errors of the forecast.').optional(),
  position: numbers<VectorLike>(1, 'The position now, in place of samples.').optional(),
  velocity: numbers<VectorLike>(1, 'The mean velocity.').optional(),
  noise: numbers<VectorLike>(1, 'Standard deviation of the velocity.').optional(),
  positionNoise: numbers<VectorLike>(1, 'Standard deviation of the position.').optional(),
  name: z.string().min(1).max(LIMITS.nameLength).optional(),
  radius: radiusSchema.optional(),
  beta: probability.optional(),
  angle: bounded.optional(),
  heading: bounded.optional(),
});

export const shiftSchema = z.strictObject({
  state: numbers<VectorLike>(1, 'Added to every state.').optional(),
  input: numbers<VectorLike>(1, 'Added to every input.').optional(),
});

export const referenceSchema = z.strictObject({
  states: numbers<MatrixLike>(2, 'K + 1 states.').optional(),
  positions: numbers<MatrixLike>(2, 'K + 1 positions, in place of states.').optional(),
  inputs: numbers<MatrixLike>(2, 'K inputs.').optional(),
  goal: numbers<VectorLike>(1, 'One position or state for every stage, in place of states.').optional(),
  speed: positive.optional(),
  waypoints: numbers<MatrixLike>(2, 'Positions to pass on the way to the goal, in order.').optional(),
  shift: shiftSchema.optional(),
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
  disturbance: numbers<VectorLike>(1, "Added to the state's rate.").optional(),
  parameters: z.record(z.string(), bounded).optional(),
  guess: numbers<MatrixLike>(2, 'K inputs to start from.').optional(),
  previousInput: numbers<VectorLike>(1, 'The input being applied now.').optional(),
  radius: radiusSchema.optional(),
  rows: rowsSchema.optional(),
  costTerms: costTermsSchema.optional(),
}) satisfies z.ZodType<PlanRequest>;
