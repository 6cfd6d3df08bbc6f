import type { AdaptiveState, Law } from '../model/design.js';
import type { Dynamics } from '../model/dynamics.js';
import { Adaptation } from './adaptation.js';
import type { Compensator } from './compensator.js';
import type { Saturation } from './saturation.js';
import { subtractStates } from './states.js';

/** The gain, the compensation and the limits, on vectors that have been checked. */
export class TrackingLaw {
  /** Whether the limits changed the last input. */
  saturated = false;
  /** m x n, by rows. It may be changed between steps. */
  readonly gain: Float64Array;
  readonly model: Dynamics;
  readonly compensation: Float64Array;
  private readonly error: Float64Array;

  constructor(
    law: Law,
    private readonly saturation: Saturation,
    private readonly compensator: Compensator | undefined = law.cancelledShare > 0 ? new Adaptation(law) : undefined,
  ) {
    this.gain = law.gain.data.slice();
    this.model = law.model;
    this.compensation = compensator?.compensation ?? new Float64Array(law.model.inputCount);
    this.error = new Float64Array(law.model.stateCount);
  }

  /**
   * Turns the reference input into the input to send, in place. `expected` is the state on which that input will act,
   * which without a delay is the measured one.
   */
  command(measured: Float64Array, expected: Float64Array, target: Float64Array, input: Float64Array): void {
    const { gain, compensation, error } = this;
    subtractStates(this.model, expected, target, error);
    this.compensator?.update(measured, error, this.saturated);
    for (let i = 0; i < input.length; i++) {
      let sum = input[i] + compensation[i];
      for (let j = 0; j < error.length; j++) sum += gain[i * error.length + j] * error[j];
      input[i] = sum;
    }
    this.saturated = this.saturation.apply(input);
  }

  /** Call it after `command`, with the input that acts until the next sample. */
  predict(measured: Float64Array, acting: Float64Array): void {
    this.compensator?.predict(measured, acting);
  }

  /** A copy of L1's state: as of the last step, or as of the step that will measure `nextState`. */
  adaptiveState(nextState?: Float64Array): AdaptiveState {
    const { compensator, compensation } = this;
    const l1 = compensator instanceof Adaptation ? compensator : undefined;
    const copy = { compensation: compensation.slice(), estimate: l1?.estimate.slice() ?? compensation.map(() => 0) };
    if (nextState) l1?.foresee(nextState, copy);
    return { compensation: Array.from(copy.compensation), estimate: Array.from(copy.estimate) };
  }

  reset(): void {
    this.compensator?.reset();
    this.saturated = false;
  }
}
