import type { Matrix } from '../math/matrix.js';
import { applyInto } from '../math/products.js';
import type { AdaptiveState, Law } from '../model/design.js';
import type { Dynamics } from '../model/dynamics.js';
import { findStructure } from '../model/lift/structure.js';
import { NormalEquations, columnSquares } from './normal-equations.js';
import { subtractStates } from './states.js';
import type { Compensator } from './compensator.js';
import { WEAK_SLOPE } from './tuning.js';

/** Inverts a nonlinear model's response to its input over one period, which changes from sample to sample. */
function inputInverse(model: Dynamics): NormalEquations {
  const usual = columnSquares(findStructure(model).slopes).slice(model.stateCount);
  const least = usual.map((square) => (WEAK_SLOPE * model.dt) ** 2 * square);
  return new NormalEquations(new Float64Array(model.stateCount * model.inputCount), least);
}

/** L1's predictor, piecewise-constant adaptation and filter. */
export class Adaptation implements Compensator, AdaptiveState<Float64Array> {
  readonly compensation: Float64Array;
  readonly estimate: Float64Array;
  private readonly model: Dynamics;
  /** Turns a prediction error into the estimate. */
  private readonly inverse: Matrix | NormalEquations;
  private readonly cancelledShare: number;
  private readonly filterPole: number;
  /** The state that the model expects at the next sample. */
  private readonly prediction: Float64Array;
  private readonly error: Float64Array;
  private hasPrediction = false;
  private readonly byState: Float64Array;

  constructor({ model, adaptation, cancelledShare, filterPole }: Law) {
    const { stateCount, inputCount } = model;
    this.compensation = new Float64Array(inputCount);
    this.estimate = new Float64Array(inputCount);
    this.model = model;
    this.inverse = adaptation ?? inputInverse(model);
    this.cancelledShare = cancelledShare;
    this.filterPole = filterPole;
    this.prediction = new Float64Array(stateCount);
    this.error = new Float64Array(stateCount);
    this.byState = new Float64Array(stateCount * stateCount);
  }

  update(state: Float64Array): void {
    this.foresee(state, this);
  }

  /** Writes to `next`, which may be this object, what follows from measuring `state` at the next sample. */
  foresee(state: Float64Array, next: AdaptiveState<Float64Array>): void {
    const { compensation, estimate, filterPole, error, inverse } = this;
    for (let i = 0; i < estimate.length; i++) {
      next.compensation[i] = filterPole * compensation[i] - (1 - filterPole) * estimate[i];
    }
    if (!this.hasPrediction) return;
    subtractStates(this.model, state, this.prediction, error);
    if (!(inverse instanceof NormalEquations)) return applyInto(inverse, error, next.estimate);
    inverse.solve(error, next.estimate);
    for (let i = 0; i < estimate.length; i++) next.estimate[i] *= this.cancelledShare;
  }

  /** `input` is what the plant really gets, so that a saturated actuator is not mistaken for a disturbance. */
  predict(state: Float64Array, input: Float64Array): void {
    const { model, inverse } = this;
    this.hasPrediction = true;
    if (!(inverse instanceof NormalEquations)) return model.advance(0, state, input, this.prediction);
    model.linearize(0, state, input, this.prediction, this.byState, inverse.slopes);
    inverse.update(true);
  }

  reset(): void {
    this.compensation.fill(0);
    this.estimate.fill(0);
    this.hasPrediction = false;
  }
}
