import { multiply } from '../math/matrix.js';
import type { AdaptiveState, Design } from '../model/design.js';

/** L1's predictor, piecewise-constant adaptation and filter. */
export class Adaptation implements AdaptiveState<Float64Array> {
  readonly compensation: Float64Array;
  readonly estimate: Float64Array;
  /** The adaptation matrix W, and W As and W Bs. With them only m numbers are predicted, and not the whole state. */
  private readonly weights: Float64Array;
  private readonly stateResponse: Float64Array;
  private readonly inputResponse: Float64Array;
  private readonly filterPole: number;
  /** W times the state that the model expects at the next sample. */
  private readonly prediction: Float64Array;
  private hasPrediction = false;

  constructor({ system, sampled, adaptation, filterPole }: Design) {
    this.compensation = new Float64Array(system.inputCount);
    this.estimate = new Float64Array(system.inputCount);
    this.prediction = new Float64Array(system.inputCount);
    this.weights = adaptation.data;
    this.stateResponse = multiply(adaptation, sampled.A).data;
    this.inputResponse = multiply(adaptation, sampled.B).data;
    this.filterPole = filterPole;
  }

  /** Writes to `next`, which may be this object, what follows from measuring `state` at the next sample. */
  advance(state: Float64Array, next: AdaptiveState<Float64Array>): void {
    const { weights, prediction, compensation, estimate, filterPole } = this;
    for (let i = 0; i < estimate.length; i++) {
      let seen = 0;
      for (let j = 0; j < state.length; j++) seen += weights[i * state.length + j] * state[j];
      next.compensation[i] = filterPole * compensation[i] - (1 - filterPole) * estimate[i];
      next.estimate[i] = this.hasPrediction ? seen - prediction[i] : 0;
    }
  }

  /** `input` is what the plant really gets, so that a saturated actuator is not mistaken for a disturbance. */
  predict(state: Float64Array, input: Float64Array): void {
    const { stateResponse, inputResponse, prediction } = this;
    for (let i = 0; i < input.length; i++) {
      let sum = 0;
      for (let j = 0; j < state.length; j++) sum += stateResponse[i * state.length + j] * state[j];
      for (let j = 0; j < input.length; j++) sum += inputResponse[i * input.length + j] * input[j];
      prediction[i] = sum;
    }
    this.hasPrediction = true;
  }

  /** Predicts again from the same state, if there was a prediction. */
  revise(state: Float64Array, input: Float64Array): void {
    if (this.hasPrediction) this.predict(state, input);
  }

  reset(): void {
    this.compensation.fill(0);
    this.estimate.fill(0);
    this.hasPrediction = false;
  }
}
