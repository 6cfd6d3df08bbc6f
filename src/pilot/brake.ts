import type { GainSchedule } from '../control/gain-schedule.js';
import type { Saturation } from '../control/saturation.js';
import { subtractStates } from '../control/states.js';
import { pseudoInverse } from '../math/decompose.js';
import type { Matrix } from '../math/matrix.js';
import { addApplied, applyInto } from '../math/products.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { findHeading, findStructure } from '../model/lift/structure.js';
import { RestPoint } from './rest-point.js';
import { STALLED_SHARE, STOPPED_SHARE } from './tuning.js';

/** Replaces a vector by its part along a direction, or by zero if there is no direction. */
function project(vector: Float64Array, direction: Float64Array): void {
  let along = 0;
  let square = 0;
  for (let i = 0; i < vector.length; i++) {
    along += vector[i] * direction[i];
    square += direction[i] * direction[i];
  }
  for (let i = 0; i < vector.length; i++) vector[i] = square > 0 ? (along / square) * direction[i] : 0;
}

/**
 * Brings the robot to rest without a planner. The tracking law is aimed at a rest point that travels with the robot
 * until it has stopped, and then stays. A vehicle that steers keeps its curve, and any other its line. Nothing allocates
 * after the constructor.
 */
export class Brake {
  /** What to track. */
  readonly state: Float64Array;
  readonly input: Float64Array;
  private readonly rest: RestPoint;
  private readonly steers: boolean;
  private readonly stateOfPosition: Matrix;
  /** 1 for each state that the position's rate depends on. */
  private readonly isSpeed: Uint8Array;
  /** The rest point at every stage. */
  private readonly states: Float64Array[];
  private readonly inputs: Float64Array[];
  /** When braking began: the state, its speeds, and the position's velocity. */
  private readonly firstState: Float64Array;
  private readonly firstSpeeds: Float64Array;
  private readonly firstVelocity: Float64Array;
  private readonly still: Float64Array;
  private readonly change: Float64Array;
  private readonly motion: Float64Array;
  private readonly way: Float64Array;
  private readonly push: Float64Array;
  private readonly allowed: Float64Array;
  /** Samples since the last check for a stall, and the share of the speed that was left then. */
  private samples = 0;
  private lastShare = NaN;
  private isHolding = false;

  /** `limits` are the planner's, so that L1 keeps its reserve. */
  constructor(
    private readonly model: Dynamics,
    private readonly horizon: number,
    private readonly holds: number,
    private readonly limits: Saturation,
    private readonly schedule?: GainSchedule,
  ) {
    const { stateCount: n, inputCount: m, dimension: d } = model;
    const buffer = (length: number): Float64Array => new Float64Array(length);
    this.rest = new RestPoint(model);
    this.steers = findHeading(model) !== undefined;
    this.stateOfPosition = pseudoInverse(model.position);
    this.isSpeed = Uint8Array.from(findStructure(model).depths, (depth) => Number(depth === 1));
    this.input = this.rest.input;
    this.states = new Array<Float64Array>(horizon).fill(this.rest.state);
    this.inputs = new Array<Float64Array>(horizon).fill(this.rest.input);
    [this.state, this.firstState, this.firstSpeeds, this.still, this.change] = [n, n, n, n, n].map(buffer);
    [this.firstVelocity, this.motion, this.way, this.push, this.allowed] = [d, d, d, m, m].map(buffer);
  }

  /** `input` is the last that was planned. */
  start(state: Float64Array, input: Float64Array): void {
    copyRun(this.firstState, 0, state, 0, state.length);
    copyRun(this.input, 0, input, 0, input.length);
    this.findRest(state);
    this.findSpeeds(state, this.firstSpeeds);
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
    const { rest, model, change, motion, way } = this;
    copyRun(rest.state, 0, state, 0, state.length);
    if (!this.steers) {
      subtractStates(model, state, this.firstState, change);
      applyInto(model.position, change, way);
      copyRun(motion, 0, way, 0, way.length);
      project(motion, this.firstVelocity);
      for (let axis = 0; axis < way.length; axis++) motion[axis] -= way[axis];
      addApplied(this.stateOfPosition, motion, rest.state);
    }
    rest.seek(this.still);
    this.limits.apply(this.input);
  }

  private findSpeeds(state: Float64Array, out: Float64Array): void {
    subtractStates(this.model, state, this.rest.state, out);
    for (let i = 0; i < out.length; i++) out[i] *= this.isSpeed[i];
  }

  private findVelocity(state: Float64Array, out: Float64Array): void {
    this.model.rates(0, state, this.input, this.change);
    applyInto(this.model.position, this.change, out);
  }

  private hasStopped(state: Float64Array): boolean {
    const { change: speeds, firstSpeeds } = this;
    this.findSpeeds(state, speeds);
    let along = 0;
    let first = 0;
    for (let i = 0; i < speeds.length; i++) {
      along += speeds[i] * firstSpeeds[i];
      first += firstSpeeds[i] * firstSpeeds[i];
    }
    const share = along / first;
    if (!(share > STOPPED_SHARE)) return true;
    if (this.samples < this.horizon * this.holds - 1) return false;
    const hasStalled = share > STALLED_SHARE * this.lastShare;
    this.lastShare = share;
    return hasStalled;
  }

  /**
   * Asks for no more loss of speed than the limits can serve. Saturation alone would not do: a quadrotor whose input is
   * a rate of tilt would go on tilting until it turned over.
   */
  private ease(state: Float64Array, gain: Float64Array): void {
    const { change: speeds, push, allowed, input } = this;
    this.findSpeeds(state, speeds);
    project(speeds, this.firstSpeeds);
    for (let i = 0; i < input.length; i++) {
      push[i] = 0;
      for (let j = 0; j < speeds.length; j++) push[i] += gain[i * speeds.length + j] * speeds[j];
      allowed[i] = input[i] + push[i];
    }
    if (!this.limits.apply(allowed)) return;
    let share = 1;
    for (let i = 0; i < input.length; i++) {
      const room = (allowed[i] - input[i]) / push[i];
      // An input that rests on its limit has no room at all, and must not keep the others from braking.
      if (room > 0 && room < share) share = room;
    }
    for (let j = 0; j < speeds.length; j++) this.state[j] += (1 - share) * speeds[j];
  }
}
