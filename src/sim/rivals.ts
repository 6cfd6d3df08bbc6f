// What an engineer would try before L1. Each is tuned to L1's bandwidth, and none is given the planner's help.
import { subtractStates } from '../control/states.js';
import type { Compensator } from '../control/compensator.js';
import { InputError } from '../input/errors.js';
import { pseudoInverse } from '../math/decompose.js';
import { type Matrix, scale, subtract } from '../math/matrix.js';
import { addApplied } from '../math/products.js';
import { addScaled, copyRun } from '../math/vector.js';
import { type Law, slopesOf } from '../model/design.js';
import type { Dynamics } from '../model/dynamics.js';

/** Radians per planning period. Each plan restarts the tracking error, so an integral of it can be no faster. */
const FASTEST_INTEGRAL = 2;

/** The input that would change the state by a given amount in one sample period. */
function inputFor(model: Dynamics): Matrix {
  if (model.isLinear) return pseudoInverse(slopesOf(model, 'linearize').B);
  throw new InputError('system', 'a nonlinear model', "a linear one, for the methods that are L1's rivals");
}

/** The baseline gain, and on top of it one that removes an error along the inputs at the bandwidth. */
export function highGain({ model, gain, samplePeriod }: Law, bandwidth: number): Matrix {
  return subtract(gain, scale(inputFor(model), -Math.expm1(-bandwidth * samplePeriod)));
}

/** Integrates the tracking error along the inputs, and pauses while an actuator is at its limit. */
export class IntegralAction implements Compensator {
  readonly compensation: Float64Array;
  private readonly weights: Matrix;

  /** A disturbance of w leaves a mean error of w dt / 2 between two plans. */
  constructor({ model, samplePeriod }: Law, bandwidth: number, dt: number) {
    const rate = (2 * Math.min(bandwidth, FASTEST_INTEGRAL / dt)) / dt;
    this.compensation = new Float64Array(model.inputCount);
    this.weights = scale(inputFor(model), -rate * samplePeriod ** 2);
  }

  update(_state: Float64Array, error: Float64Array, wasSaturated: boolean): void {
    if (!wasSaturated) addApplied(this.weights, error, this.compensation);
  }

  predict(): void {}

  reset(): void {
    this.compensation.fill(0);
  }
}

/**
 * An extended state observer: it estimates the state and a constant disturbance together. With both poles at twice the
 * bandwidth, it has the lag of L1's filter, and the same peak gain from noise.
 */
export class ExtendedObserver implements Compensator {
  readonly compensation: Float64Array;
  private readonly model: Dynamics;
  private readonly stateGain: number;
  private readonly weights: Matrix;
  private readonly estimate: Float64Array;
  private readonly prediction: Float64Array;
  private readonly surprise: Float64Array;
  private readonly input: Float64Array;
  private hasPrediction = false;

  constructor({ model, samplePeriod }: Law, bandwidth: number) {
    const pole = Math.exp(-2 * bandwidth * samplePeriod);
    this.model = model;
    this.stateGain = 1 - pole ** 2;
    this.weights = scale(inputFor(model), -((1 - pole) ** 2));
    [this.compensation, this.input] = [0, 1].map(() => new Float64Array(model.inputCount));
    [this.estimate, this.prediction, this.surprise] = [0, 1, 2].map(() => new Float64Array(model.stateCount));
  }

  update(state: Float64Array): void {
    const { estimate, prediction, surprise } = this;
    copyRun(estimate, 0, this.hasPrediction ? prediction : state, 0, state.length);
    subtractStates(this.model, state, estimate, surprise);
    addScaled(estimate, this.stateGain, surprise);
    addApplied(this.weights, surprise, this.compensation);
  }

  predict(_state: Float64Array, acting: Float64Array): void {
    const { input, compensation } = this;
    for (let i = 0; i < input.length; i++) input[i] = acting[i] - compensation[i];
    this.model.advance(0, this.estimate, input, this.prediction);
    this.hasPrediction = true;
  }

  reset(): void {
    this.compensation.fill(0);
    this.hasPrediction = false;
  }
}
