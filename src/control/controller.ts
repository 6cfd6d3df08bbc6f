import { parse } from '../input/schema.js';
import { type MatrixLike, type VectorLike, readVector } from '../math/read.js';
import { copyRun } from '../math/vector.js';
import { type AdaptiveState, type DesignDescription, designSchema, readGain, readLaw } from '../model/design.js';
import { checkOut, load } from './arguments.js';
import { type ActuatorLimits, Saturation, actuatorLimitsSchema } from './saturation.js';
import { TrackingLaw } from './tracking-law.js';

export interface ControllerOptions extends DesignDescription {
  inputLimits?: ActuatorLimits;
}

export interface Controller {
  /**
   * The input to hold for the next sample period. `referenceInput` is zero by default.
   *
   * A step allocates nothing, so every step returns the same array: to keep an input, copy it or pass `out`.
   */
  step(state: VectorLike, referenceState: VectorLike, referenceInput?: VectorLike, out?: Float64Array): Float64Array;
  /** Tells L1 what the actuator made of the last step's input, where it has limits that `inputLimits` does not hold. */
  setAppliedInput(input: VectorLike): void;
  /** Replaces the gain and keeps L1's state, for a gain that follows the operating point. */
  setGain(gain: MatrixLike): void;
  /**
   * A copy of L1's state, for `systemRadius`: as of the last step, or, given the state that the next step will
   * measure, as of that step. The controller does not change.
   */
  adaptiveState(nextState?: VectorLike): AdaptiveState;
  /** Whether `inputLimits` changed the last step's input. */
  readonly saturated: boolean;
  /** Forgets the past, as a jump of the state or a pause in the steps requires. */
  reset(): void;
}

const controllerSchema = designSchema.extend({ inputLimits: actuatorLimitsSchema.optional() });

class TrackingController implements Controller {
  /** The arguments of a step land here, and nothing else changes until all of them have been read. */
  private readonly measured: Float64Array;
  private readonly target: Float64Array;
  private readonly input: Float64Array;
  private readonly lastState: Float64Array;
  private readonly result: Float64Array;
  private hasStepped = false;

  constructor(private readonly law: TrackingLaw) {
    const { stateCount, inputCount } = law.model;
    this.measured = new Float64Array(stateCount);
    this.target = new Float64Array(stateCount);
    this.input = new Float64Array(inputCount);
    this.lastState = new Float64Array(stateCount);
    this.result = new Float64Array(inputCount);
  }

  get saturated(): boolean {
    return this.law.saturated;
  }

  step(state: VectorLike, referenceState: VectorLike, referenceInput?: VectorLike, out = this.result): Float64Array {
    const { law, measured, target, input } = this;
    load(state, 'state', measured);
    load(referenceState, 'referenceState', target);
    if (referenceInput === undefined) for (let i = 0; i < input.length; i++) input[i] = 0;
    else load(referenceInput, 'referenceInput', input);
    checkOut(out, input.length);

    law.command(measured, measured, target, input);
    law.predict(measured, input);
    this.hasStepped = true;
    copyRun(this.lastState, 0, measured, 0, measured.length);
    copyRun(out, 0, input, 0, input.length);
    return out;
  }

  setAppliedInput(input: VectorLike): void {
    load(input, 'input', this.input);
    if (this.hasStepped) this.law.predict(this.lastState, this.input);
  }

  setGain(gain: MatrixLike): void {
    const { law } = this;
    law.gain.set(readGain(gain, 'gain', law.model).data);
  }

  adaptiveState(nextState?: VectorLike): AdaptiveState {
    const { length } = this.measured;
    return this.law.adaptiveState(nextState === undefined ? undefined : readVector(nextState, 'nextState', length));
  }

  reset(): void {
    this.law.reset();
    this.hasStepped = false;
  }
}

/** The baseline law, with L1 on top if the options have `l1`. */
export function createController(options: ControllerOptions): Controller {
  const { inputLimits, ...description } = parse(controllerSchema, options, '');
  const law = readLaw(description);
  return new TrackingController(new TrackingLaw(law, new Saturation(inputLimits, 'inputLimits', law.model.inputCount)));
}
