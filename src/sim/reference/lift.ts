import { pseudoInverse } from '../../math/decompose.js';
import { type Matrix, block, fromNested, largestEntry, multiply, rowOf } from '../../math/matrix.js';
import { applyInto } from '../../math/products.js';
import type { LinearSystem } from '../../model/system.js';

/** The derivative of that order of one axis of the position, at that time. */
export type PositionPath = (time: number, axis: number, order: number) => number;

/** Writes the reference's state or input at a time. */
export interface ReferencePath {
  state(time: number, out: Float64Array): void;
  input(time: number, out: Float64Array): void;
}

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
export function liftToStates(path: PositionPath, system: LinearSystem): ReferencePath {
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
