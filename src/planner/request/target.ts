import { InputError, describe } from '../../input/errors.js';
import { checkKeys } from '../../input/schema.js';
import { pseudoInverse } from '../../math/decompose.js';
import type { Matrix } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import { readRowsInto, readVector } from '../../math/read.js';
import { copyRun } from '../../math/vector.js';
import { liftPositions } from '../../model/lift/lift.js';
import type { Path } from './layout.js';
import { type Reference, referenceSchema, shiftSchema } from './request.js';
import type { Settings } from './settings.js';

const FIELD = 'request.reference';
const KEYS = Object.keys(referenceSchema.shape);
const SHIFT_KEYS = Object.keys(shiftSchema.shape);

/** Writes the states and inputs along a route into the target. */
export type Steer = (reference: Reference) => void;

/** Turns a request's reference, in any of its forms, into the states and inputs to track. */
export class TargetReader {
  private readonly stateOfPosition: Matrix;
  private readonly goal: Float64Array;
  private readonly positions: Float64Array;
  private readonly states: Float64Array;
  private readonly inputs: Float64Array;

  constructor(private readonly settings: Settings) {
    const { horizon, stateCount, inputCount, dimension } = settings.layout;
    this.stateOfPosition = pseudoInverse(settings.dynamics.position);
    this.goal = new Float64Array(stateCount);
    this.positions = new Float64Array((horizon + 1) * dimension);
    this.states = new Float64Array((horizon + 1) * stateCount);
    this.inputs = new Float64Array(horizon * inputCount);
  }

  /** Without `steer`, a goal with a speed is a plain goal. It is called once all else has been checked. */
  read(reference: Reference, state: Float64Array, target: Path, steer?: Steer): void {
    const { layout } = this.settings;
    const { horizon, stateCount, inputCount, dimension, stride } = layout;
    checkKeys(reference, FIELD, KEYS);
    const { states, positions, goal, inputs, shift } = reference;
    const forms = Number(states !== undefined) + Number(positions !== undefined) + Number(goal !== undefined);
    if (forms !== 1) {
      throw new InputError(
        FIELD,
        `${forms === 0 ? 'none' : 'more than one'} of states, positions and goal`,
        'one of them',
      );
    }
    const isRouted = reference.speed !== undefined || reference.waypoints !== undefined;
    if (isRouted && inputs !== undefined)
      throw new InputError(`${FIELD}.inputs`, 'both inputs and a route', 'one of them');
    if (shift !== undefined) checkKeys(shift, 'request.reference.shift', SHIFT_KEYS);
    const stateShift =
      shift?.state === undefined ? undefined : readVector(shift.state, `${FIELD}.shift.state`, stateCount);
    const inputShift =
      shift?.input === undefined ? undefined : readVector(shift.input, `${FIELD}.shift.input`, inputCount);
    target.fill(0);
    if (isRouted && steer) {
      steer(reference);
    } else if (states !== undefined) {
      readRowsInto(states, 'request.reference.states', horizon + 1, stateCount, target, 0, stride);
    } else if (positions !== undefined) {
      readRowsInto(positions, 'request.reference.positions', horizon + 1, dimension, this.positions, 0, dimension);
      this.lift(this.positions, state, target);
    } else {
      const goalState = this.goalState(goal);
      // The smallest state and no input may be no rest point: a quadrotor would sink.
      const isOpen = goalState === this.goal && shift === undefined && !this.settings.dynamics.isLinear;
      for (let stage = 0; stage <= horizon; stage++) copyRun(target, layout.state(stage), goalState, 0, stateCount);
      if (isOpen) this.lift(this.heldAt(goal), state, target);
    }
    if (inputs !== undefined) {
      readRowsInto(inputs, 'request.reference.inputs', horizon, inputCount, target, layout.input(0), stride);
    }
    if (stateShift) this.add(stateShift, target, 0);
    if (inputShift) this.add(inputShift, target, layout.input(0));
  }

  /** Writes the states and inputs with which the model follows K + 1 positions. */
  lift(positions: Float64Array, state: Float64Array, target: Path): void {
    const { states, inputs } = this;
    const { layout, dynamics } = this.settings;
    const { horizon, stateCount, inputCount } = layout;
    liftPositions(dynamics, positions, state, states, inputs);
    for (let stage = 0; stage <= horizon; stage++) {
      copyRun(target, layout.state(stage), states, stage * stateCount, stateCount);
      if (stage < horizon) copyRun(target, layout.input(stage), inputs, stage * inputCount, inputCount);
    }
  }

  /** A position stands for the smallest state that is there. */
  private goalState(given: unknown): Float64Array {
    const { stateCount, dimension } = this.settings.layout;
    const field = 'request.reference.goal';
    const goal = readVector(given, field);
    if (goal.length !== dimension && goal.length !== stateCount) {
      throw new InputError(field, describe(goal), `a position of ${dimension} or a state of ${stateCount}`);
    }
    if (goal.length !== dimension) return goal;
    applyInto(this.stateOfPosition, goal, this.goal);
    return this.goal;
  }

  private heldAt(goal: unknown): Float64Array {
    const position = readVector(goal, `${FIELD}.goal`);
    for (let at = 0; at < this.positions.length; at += position.length) this.positions.set(position, at);
    return this.positions;
  }

  private add(shift: Float64Array, target: Path, first: number): void {
    for (let at = first; at < target.length; at += this.settings.layout.stride) {
      for (let i = 0; i < shift.length; i++) target[at + i] += shift[i];
    }
  }
}
