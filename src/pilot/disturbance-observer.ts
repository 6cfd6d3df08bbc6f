import { isUsable, subtractStates } from '../control/states.js';
import type { Dynamics } from '../model/dynamics.js';

/**
 * Estimates the rate that the plant adds to the model and L1 does not cancel: all that no input matches, and the share
 * of the rest that the predictor's gain leaves. The estimate is kept in the model's `disturbance`.
 */
export class DisturbanceObserver {
  /** Per second of prediction error. */
  private readonly gain: number;
  private readonly prediction: Float64Array;
  private readonly error: Float64Array;
  private readonly input: Float64Array;
  private hasPrediction = false;

  constructor(
    private readonly model: Dynamics,
    bandwidth: number,
  ) {
    this.gain = (1 - Math.exp(-bandwidth * model.dt)) / model.dt;
    this.prediction = new Float64Array(model.stateCount);
    this.error = new Float64Array(model.stateCount);
    this.input = new Float64Array(model.inputCount);
  }

  update(measured: Float64Array): void {
    const { model, error, gain } = this;
    if (!this.hasPrediction) return;
    subtractStates(model, measured, this.prediction, error);
    if (isUsable(error)) for (let i = 0; i < error.length; i++) model.disturbance[i] += gain * error[i];
  }

  predict(measured: Float64Array, acting: Float64Array, compensation: Float64Array): void {
    const { input } = this;
    for (let i = 0; i < input.length; i++) input[i] = acting[i] - compensation[i];
    this.model.advance(0, measured, input, this.prediction);
    this.hasPrediction = true;
  }

  reset(): void {
    this.hasPrediction = false;
  }
}
