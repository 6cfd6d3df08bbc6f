import type { GainSchedule } from '../control/gain-schedule.js';
import type { Saturation } from '../control/saturation.js';
import { subtractStates } from '../control/states.js';
import { applyInto } from '../math/products.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { findStructure } from '../model/lift/structure.js';
import { RestPoint } from './rest-point.js';
import { STALLED_SHARE, STOPPED_SHARE } from './tuning.js';

/**
 * Brings the robot to rest without a planner. The tracking law is aimed at a rest point that travels with the robot
 * until it has stopped, and then stays. Nothing allocates after the constructor.
 */
export class Brake {
  /** What to track. */
  readonly state: Float64Array;
  readonly input: Float64Array;
  private readonly rest: RestPoint;
  /** Those that the position's rate depends on. */
  private readonly speedStates: number[];
  private readonly states: Float64Array[];
  private readonly inputs: Float64Array[];
  private readonly still: Float64Array;
  private readonly rates: Float64Array;
  private readonly error: Float64Array;
  private readonly push: Float64Array;
  private readonly allowed: Float64Array;
  /** Of the position: now, and when braking began. */
  private readonly velocity: Float64Array;
  private readonly firstVelocity: Float64Array;
  /** Samples since the last check for a stall, and the share of the speed that was left then. */
  private samples = 0;
  private lastShare = 1.5;
  private isHolding = false;

  /** `limits` are the planner's, so that L1 keeps its reserve. */
  constructor(
    private readonly model: Dynamics,
    private readonly horizon: number,
    private readonly holds: number,
    private readonly limits: Saturation,
    private readonly schedule?: GainSchedule,
  ) {
    const { stateCount: n, inputCount: m, dimension } = model;
    this.rest = new RestPoint(model);
    this.speedStates = findStructure(model).depths.flatMap((depth, i) => (depth === 1 ? [i] : []));
    this.input = this.rest.input;
    this.states = new Array<Float64Array>(horizon).fill(this.rest.state);
    this.inputs = new Array<Float64Array>(horizon).fill(this.rest.input);
    [this.state, this.still, this.rates, this.error] = [0, 1, 2, 3].map(() => new Float64Array(n));
    [this.push, this.allowed] = [0, 1].map(() => new Float64Array(m));
    [this.velocity, this.firstVelocity] = [0, 1].map(() => new Float64Array(dimension));
  }

  /** `input` is the last that was planned. */
  start(state: Float64Array, input: Float64Array): void {
    copyRun(this.input, 0, input, 0, input.length);
    this.findRest(state);
    this.findVelocity(state, this.firstVelocity);
    this.samples = 0;
    this.lastShare = 1;
    this.isHolding = false;
  }

  /** Sets `state` and `input` for one sample, and with a schedule, the gain. */
  aim(state: Float64Array, gain: Float64Array): void {
    const { rest, schedule } = this;
    if (this.isHolding) rest.seek(this.still);
    else {
      this.findRest(state);
      this.isHolding = this.hasStopped(state);
    }
    if (schedule && this.samples % this.holds === 0) {
      schedule.along(this.states, this.inputs);
      copyRun(gain, 0, schedule.gains[0], 0, gain.length);
    }
    this.samples = (this.samples + 1) % (this.horizon * this.holds);
    copyRun(this.state, 0, rest.state, 0, state.length);
    if (!this.isHolding) this.ease(state, gain);
  }

  private findRest(state: Float64Array): void {
    copyRun(this.rest.state, 0, state, 0, state.length);
    this.rest.seek(this.still);
    this.limits.apply(this.input);
  }

  private findVelocity(state: Float64Array, out: Float64Array): void {
    this.model.rates(0, state, this.input, this.rates);
    applyInto(this.model.position, this.rates, out);
  }

  private hasStopped(state: Float64Array): boolean {
    const { velocity, firstVelocity } = this;
    this.findVelocity(state, velocity);
    let along = 0;
    let first = 0;
    for (let i = 0; i < velocity.length; i++) {
      along += velocity[i] * firstVelocity[i];
      first += firstVelocity[i] * firstVelocity[i];
    }
    const share = along / first;
    if (!(share > STOPPED_SHARE)) return true;
    if (this.samples < this.horizon * this.holds - 1) return false;
    const hasStalled = share > STALLED_SHARE * this.lastShare;
    this.lastShare = share;
    return hasStalled;
  }

  /**
   * Asks for no more change of speed than the limits can serve. Saturation alone would not do: a quadrotor whose
   * input is a rate of tilt would go on tilting until it turned over.
   */
  private ease(state: Float64Array, gain: Float64Array): void {
    const { speedStates, error, push, allowed, input } = this;
    subtractStates(this.model, state, this.state, error);
    for (let i = 0; i < input.length; i++) {
      push[i] = 0;
      for (let k = 0; k < speedStates.length; k++)
        push[i] += gain[i * state.length + speedStates[k]] * error[speedStates[k]];
      allowed[i] = input[i] + push[i];
    }
    if (!this.limits.apply(allowed)) return;
    let share = 1;
    for (let i = 0; i < input.length; i++) {
      const room = (allowed[i] - input[i]) / push[i];
      // An input that rests on its limit has no room at all, and must not keep the others from braking.
      if (room > 0 && room < share) share = room;
    }
    for (let k = 0; k < speedStates.length; k++) this.state[speedStates[k]] += (1 - share) * error[speedStates[k]];
  }
}
