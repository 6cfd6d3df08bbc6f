import type { Matrix } from '../math/matrix.js';

/**
 * All that the planner knows of a model: how the state moves over one stage of `dt` seconds, with the input held.
 * Jacobians are written by rows, A as n x n and B as n x m. A `share` is a part of a stage, above 0 and at most 1.
 * `next` is never `state`. No method allocates, keeps or changes its arguments, or throws:
 * where the model is undefined, some value is not finite.
 */
export interface Dynamics {
  readonly stateCount: number;
  readonly inputCount: number;
  /** Of the position. */
  readonly dimension: number;
  /** Maps the state to the position. */
  readonly position: Matrix;
  /** The states that are angles. */
  readonly angles: readonly number[];
  readonly stateNames?: readonly string[];
  readonly inputNames?: readonly string[];
  /** n rows, and a column for each Brownian motion; or for a discrete model, for each draw of a stage. */
  readonly noise: Matrix;
  readonly dt: number;
  /** Whether the Jacobians are the same at every state and input. They may still vary by stage. */
  readonly isLinear: boolean;
  /** A discrete model moves in a straight line between stages, at the rate (next - state) / dt. */
  readonly isDiscrete: boolean;
  /** Added to the state's rate. The caller fills it. */
  readonly disturbance: Float64Array;

  /** Writes the state after a share of the stage, all of it by default. */
  advance(stage: number, state: Float64Array, input: Float64Array, next: Float64Array, share?: number): void;

  /** The same, with the derivatives of `next`. */
  linearize(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    next: Float64Array,
    A: Float64Array,
    B: Float64Array,
    share?: number,
  ): void;

  /** Writes the state's rate, and its derivatives if they are asked for. */
  rates(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    rates: Float64Array,
    A?: Float64Array,
    B?: Float64Array,
  ): void;

  /** Writes, for each state, how far it may stray from the straight line to `next`, which it reaches after `share`. */
  bows(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    next: Float64Array,
    share: number,
    bows: Float64Array,
  ): void;

  /** A bound on `bows` over a whole stage, any stage, for states and inputs of up to these sizes. */
  largestBows?(stateSizes: Float64Array, inputSizes: Float64Array, bows: Float64Array): void;

  /** Checks and takes a request's parameters. Those left out are the model's own. */
  setParameters(parameters: unknown, field: string): void;
}
