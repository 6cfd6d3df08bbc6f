import { subtractStates } from '../control/states.js';
import { pseudoInverse } from '../math/decompose.js';
import type { Matrix } from '../math/matrix.js';
import { applyInto } from '../math/products.js';
import { readVector } from '../math/read.js';
import { addScaled } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { findHeading, findStructure } from '../model/lift/structure.js';
import type { Reference } from '../planner/request/request.js';
import { RestPoint } from './rest-point.js';

interface Shift {
  state: Float64Array;
  input: Float64Array;
}

const isNonZero = (entry: number): boolean => entry !== 0;

/**
 * A target that the plant cannot hold, such as a level quadrotor in a wind, makes the planner trade its position against
 * the rest. This moves the target's other states, and its inputs, to where it can be held.
 */
export class TargetShift {
  private readonly rest: RestPoint;
  private readonly stateOfPosition: Matrix;
  /** The states that a rest point keeps as they are: constants, and a heading. */
  private readonly kept: number[];

  constructor(private readonly model: Dynamics) {
    const heading = findHeading(model);
    this.rest = new RestPoint(model);
    this.stateOfPosition = pseudoInverse(model.position);
    this.kept = findStructure(model).isGiven.flatMap((isGiven, i) => (isGiven || i === heading?.index ? [i] : []));
  }

  /** `state` and `input` are the robot's. From positions or a route, the planner allows for the disturbance itself. */
  of(reference: Reference, disturbance: Float64Array, state: Float64Array, input: Float64Array): Shift | undefined {
    const { goal, states, inputs, speed, shift } = reference;
    if (shift !== undefined || speed !== undefined || (goal ?? states) === undefined) return undefined;
    const position = goal !== undefined && inputs === undefined && readVector(goal, 'request.reference.goal');
    if (position && position.length === this.model.dimension) return this.toRestAt(position, disturbance, state);
    return disturbance.some(isNonZero) ? this.against(disturbance, state, input) : undefined;
  }

  /** To the planner, a position stands for the smallest state there and no input. That need not be a rest point. */
  private toRestAt(position: Float64Array, disturbance: Float64Array, state: Float64Array): Shift | undefined {
    const { rest, model } = this;
    const start = new Float64Array(state.length);
    applyInto(this.stateOfPosition, position, start);
    for (const i of this.kept) start[i] = state[i];
    rest.state.set(start);
    rest.input.fill(0);
    const rates = model.disturbance.map((own, i) => own - disturbance[i]);
    rest.seek(rates);
    // The first search began with no thrust, where a tilt does nothing.
    if (!model.isLinear) rest.seek(rates);
    const shift = { state: rest.state.map((entry, i) => entry - start[i]), input: rest.input.slice() };
    return shift.state.some(isNonZero) || shift.input.some(isNonZero) ? shift : undefined;
  }

  /** The change from a point that would move, undisturbed, as the robot does. It is exact once the robot is on target. */
  private against(disturbance: Float64Array, state: Float64Array, input: Float64Array): Shift {
    const { rest, model } = this;
    const shift = { state: state.slice(), input: input.slice() };
    const rates = new Float64Array(state.length);
    model.rates(0, state, input, rates);
    addScaled(rates, 1, disturbance);
    rest.state.set(state);
    rest.input.set(input);
    rest.seek(rates);
    subtractStates(model, state, rest.state, shift.state);
    addScaled(shift.input, -1, rest.input);
    return shift;
  }
}
