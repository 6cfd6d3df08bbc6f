import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { parse } from '../input/schema.js';
import { type VectorLike, readVector, readVectorInto } from '../math/read.js';
import { type AdaptiveState, type Design, type DesignDescription, designSchema, readDesign } from '../model/design.js';
import { Adaptation } from './adaptation.js';
import { type ActuatorLimits, Saturation, actuatorLimitsSchema } from './saturation.js';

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

/** The general reader sees every kind of list, and so boxes their numbers. This copy of its common case does not. */
function load(value: VectorLike, field: string, target: Float64Array): void {
  const { length } = target;
  let i = 0;
  if (value instanceof Float64Array) {
    if (value.length === length) for (; i < length && Math.abs(value[i]) <= LIMITS.magnitude; i++) target[i] = value[i];
  } else if (Array.isArray(value) && value.length === length) {
    for (; i < length && typeof value[i] === 'number' && Math.abs(value[i]) <= LIMITS.magnitude; i++)
      target[i] = value[i];
  }
  if (i < length) readVectorInto(value, field, length, target);
}

class TrackingController implements Controller {
  saturated = false;
  private readonly gain: Float64Array;
  private readonly adaptation: Adaptation;
  /** The arguments of a step land here, and nothing else changes until all of them have been read. */
  private readonly measured: Float64Array;
  private readonly target: Float64Array;
  private readonly input: Float64Array;
  private readonly lastState: Float64Array;
  private readonly result: Float64Array;

  constructor(
    design: Design,
    private readonly saturation: Saturation,
  ) {
    const { stateCount, inputCount } = design.system;
    this.gain = design.gain.data;
    this.adaptation = new Adaptation(design);
    this.measured = new Float64Array(stateCount);
    this.target = new Float64Array(stateCount);
    this.input = new Float64Array(inputCount);
    this.lastState = new Float64Array(stateCount);
    this.result = new Float64Array(inputCount);
  }

  step(state: VectorLike, referenceState: VectorLike, referenceInput?: VectorLike, out = this.result): Float64Array {
    const { gain, adaptation, measured, target, input, lastState } = this;
    load(state, 'state', measured);
    load(referenceState, 'referenceState', target);
    if (referenceInput === undefined) for (let i = 0; i < input.length; i++) input[i] = 0;
    else load(referenceInput, 'referenceInput', input);
    if (!(out instanceof Float64Array) || out.length !== input.length) {
      throw new InputError('out', describe(out), `a Float64Array of ${input.length}`);
    }

    adaptation.advance(measured, adaptation);
    for (let i = 0; i < input.length; i++) {
      let sum = input[i] + adaptation.compensation[i];
      for (let j = 0; j < measured.length; j++) sum += gain[i * measured.length + j] * (measured[j] - target[j]);
      input[i] = sum;
    }
    this.saturated = this.saturation.apply(input);
    adaptation.predict(measured, input);

    for (let j = 0; j < measured.length; j++) lastState[j] = measured[j];
    for (let i = 0; i < input.length; i++) out[i] = input[i];
    return out;
  }

  setAppliedInput(input: VectorLike): void {
    load(input, 'input', this.input);
    this.adaptation.revise(this.lastState, this.input);
  }

  adaptiveState(nextState?: VectorLike): AdaptiveState {
    const { adaptation } = this;
    const copy = { compensation: adaptation.compensation.slice(), estimate: adaptation.estimate.slice() };
    if (nextState !== undefined) adaptation.advance(readVector(nextState, 'nextState', this.measured.length), copy);
    return { compensation: Array.from(copy.compensation), estimate: Array.from(copy.estimate) };
  }

  reset(): void {
    this.adaptation.reset();
    this.saturated = false;
  }
}

/** The baseline law, with L1 on top if the options have `l1`. */
export function createController(options: ControllerOptions): Controller {
  const { inputLimits, ...description } = parse(controllerSchema, options, '');
  const design = readDesign(description);
  return new TrackingController(design, new Saturation(inputLimits, 'inputLimits', design.system.inputCount));
}
