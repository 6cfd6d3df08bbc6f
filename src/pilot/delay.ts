import { isUsable } from '../control/states.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import type { DelaySteps } from './control-settings.js';

/** The inputs that are on their way to the actuator. */
export class DelayLine {
  /** A ring of the last `whole + 1` inputs. The oldest acts for `share` of a period more, and then the next. */
  private readonly ring: Float64Array;
  private oldest = 0;
  private readonly acting: Float64Array;

  constructor(
    readonly steps: DelaySteps,
    private readonly inputCount: number,
  ) {
    this.ring = new Float64Array((steps.whole + 1) * inputCount);
    this.acting = new Float64Array(inputCount);
  }

  /** Takes this for the input that was sent before the start. */
  fill(input: Float64Array): void {
    for (let at = 0; at < this.ring.length; at += input.length) copyRun(this.ring, at, input, 0, input.length);
  }

  /** Writes an input that was sent: the oldest at `index` 0, and the last at `steps.whole`. */
  read(index: number, out: Float64Array): void {
    copyRun(out, 0, this.ring, (this.oldest + index * this.inputCount) % this.ring.length, out.length);
  }

  /** Sends an input, and returns the mean of what acts over the coming period, in a reused array. */
  send(input: Float64Array): Float64Array {
    const { ring, acting, inputCount } = this;
    const { share } = this.steps;
    this.read(0, acting);
    copyRun(ring, this.oldest, input, 0, inputCount);
    this.oldest = (this.oldest + inputCount) % ring.length;
    for (let i = 0; i < inputCount; i++) acting[i] = share * acting[i] + (1 - share) * ring[this.oldest + i];
    return acting;
  }
}

/** Predicts the state for the moment when the next input lands. */
export class DelayPredictor {
  private state: Float64Array;
  private next: Float64Array;
  private readonly input: Float64Array;

  /** `model` steps by a sample period, and `partModel` by the share of one that the delay has left over. */
  constructor(
    readonly line: DelayLine,
    private readonly model: Dynamics,
    private readonly partModel?: Dynamics,
  ) {
    this.state = new Float64Array(model.stateCount);
    this.next = new Float64Array(model.stateCount);
    this.input = new Float64Array(model.inputCount);
  }

  /** The result is reused. `compensation` is the part of an input that the disturbance is taken to cancel. */
  predict(measured: Float64Array, compensation: Float64Array): Float64Array {
    const { line, model, partModel, input } = this;
    copyRun(this.state, 0, measured, 0, measured.length);
    if (partModel) copyRun(partModel.disturbance, 0, model.disturbance, 0, measured.length);
    for (let index = partModel ? 0 : 1; index <= line.steps.whole; index++) {
      const { state, next } = this;
      line.read(index, input);
      for (let i = 0; i < input.length; i++) input[i] -= compensation[i];
      (index === 0 ? (partModel as Dynamics) : model).advance(0, state, input, next);
      this.state = next;
      this.next = state;
    }
    return isUsable(this.state) ? this.state : measured;
  }
}
