import type { Matrix } from '../math/matrix.js';

/** The derivatives of the next state by the state and by the input. */
export interface Jacobians {
  readonly A: Matrix;
  readonly B: Matrix;
}

/** All that the prediction knows of a model. */
export interface Dynamics {
  /** Maps the state to the position. */
  readonly position: Matrix;
  /** Of the step from `stage` to the next. */
  linearize(stage: number): Jacobians;
}
