import { pseudoInverse } from '../../math/decompose.js';
import { type Matrix, block, fromNested, largestEntry, multiply, rowOf } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import { copyRun } from '../../math/vector.js';
import type { Dynamics } from '../../model/dynamics.js';
import { liftPositions } from '../../model/lift/lift.js';
import { findStructure } from '../../model/lift/structure.js';
import { LinearDynamics } from '../../model/linear-dynamics.js';
import type { LinearSystem } from '../../model/system.js';
import type { Reference } from '../../planner/request/request.js';

/** The derivative of that order of one axis of the position, at that time. */
export type PositionPath = (time: number, axis: number, order: number) => number;

/** Where a reference comes to rest, and when. */
export interface Destination {
  readonly position: Float64Array;
  readonly time: number;
  readonly tolerance?: number;
}

/** Writes the reference's state or input at a time. What its positions leave open is taken from the state `near`. */
export interface ReferencePath {
  state(time: number, out: Float64Array, near: Float64Array): void;
  input(time: number, out: Float64Array, near: Float64Array): void;
  readonly end?: Destination;
  /** For a reference that is at its end from the start: the planner's own form of it. */
  readonly goal?: Reference;
}

/** Stages on either side of a time, whose positions give the differences that a lift needs there. */
const STENCIL = 3;

/** An input's effect below this share of the sizes involved is rounding. */
const NO_EFFECT = 1e-12;

/** Rows c, c A, c A^2 and so on, up to the first whose derivative the input reaches. */
function derivativeRows({ A, B, position, stateCount }: LinearSystem, axis: number): Matrix[] {
  const rows = [block(position, axis, 0, 1, stateCount)];
  for (let row = rows[0]; rows.length < stateCount; rows.push((row = multiply(row, A)))) {
    if (largestEntry(multiply(row, B)) > NO_EFFECT * largestEntry(row) * largestEntry(B)) break;
  }
  return rows;
}

/**
 * Inverts the model: the least state that has the path's position and its derivatives, and the least input that gives
 * the next derivative. For a flat system, such as an integrator chain or a quadrotor, this follows the path exactly.
 */
function liftExactly(path: PositionPath, system: LinearSystem): ReferencePath {
  const chains = Array.from({ length: system.dimension }, (_, axis) => derivativeRows(system, axis));
  const stack = (rows: Matrix[]): Matrix => fromNested(rows.map((row) => rowOf(row, 0)));
  const toState = pseudoInverse(stack(chains.flat()));
  const lastRows = stack(chains.map((rows) => rows[rows.length - 1]));
  const freeMotion = multiply(lastRows, system.A);
  const toInput = pseudoInverse(multiply(lastRows, system.B));
  const derivatives = new Float64Array(toState.shape[1]);
  const forced = new Float64Array(system.dimension);
  const passing = new Float64Array(system.stateCount);

  const state = (time: number, out: Float64Array): void => {
    for (let axis = 0, i = 0; axis < chains.length; axis++) {
      for (let order = 0; order < chains[axis].length; order++) derivatives[i++] = path(time, axis, order);
    }
    applyInto(toState, derivatives, out);
  };
  const input = (time: number, out: Float64Array): void => {
    state(time, passing);
    applyInto(freeMotion, passing, forced);
    for (let axis = 0; axis < chains.length; axis++)
      forced[axis] = path(time, axis, chains[axis].length) - forced[axis];
    applyInto(toInput, forced, out);
  };
  return { state, input };
}

/** The same for any model, from differences of the positions. None is taken from before the start. */
function liftByDifferences(path: PositionPath, model: Dynamics): ReferencePath {
  const { stateCount: n, inputCount: m, dimension, dt } = model;
  const rows = 2 * STENCIL + 1;
  const [positions, states, inputs] = [rows * dimension, rows * n, (rows - 1) * m].map(
    (size) => new Float64Array(size),
  );
  const liftAround = (time: number, near: Float64Array): number => {
    const stage = Math.min(STENCIL, Math.round(time / dt));
    for (let at = 0; at < positions.length; at++) {
      positions[at] = path(Math.max(0, time + (Math.floor(at / dimension) - stage) * dt), at % dimension, 0);
    }
    liftPositions(model, positions, near, states, inputs);
    return stage;
  };
  return {
    state: (time, out, near) => copyRun(out, 0, states, n * liftAround(time, near), n),
    input: (time, out, near) => copyRun(out, 0, inputs, m * liftAround(time - dt / 2, near), m),
  };
}

/** The states and inputs with which a model follows a path of positions. */
export function liftToStates(path: PositionPath, model: Dynamics): ReferencePath {
  if (!(model instanceof LinearDynamics)) return liftByDifferences(path, model);
  const [stage, ...later] = model.stages;
  const hasConstants = stage.offset.some(Boolean) || findStructure(model).isGiven.some(Boolean);
  if (later.length > 0 || model.isDiscrete || hasConstants) return liftByDifferences(path, model);
  return liftExactly(path, { ...model, ...stage });
}
