import { subtractStates } from '../control/states.js';
import type { Matrix } from '../math/matrix.js';
import { readSquare } from '../math/read.js';
import { copyInto } from '../math/vector.js';
import type { Setup } from './setup.js';

/** One term of the planner's stage cost: e' W e, or |W e|_1, of the error e. */
export type ErrorCost = (value: ArrayLike<number>, target: Float64Array) => number;

function errorCost({ data, shape }: Matrix, norm: 1 | 2, angles: readonly number[] = []): ErrorCost {
  const error = new Float64Array(shape[0]);
  return (value, target) => {
    copyInto(value, error);
    subtractStates({ angles }, error, target, error);
    let cost = 0;
    for (let i = 0; i < error.length; i++) {
      let weighted = 0;
      for (let j = 0; j < error.length; j++) weighted += data[i * error.length + j] * error[j];
      cost += norm === 1 ? Math.abs(weighted) : weighted * error[i];
    }
    return cost;
  };
}

export function stageCost({ planner: { cost }, system }: Setup): { state: ErrorCost; input: ErrorCost } {
  const { Q, R, norm = 2 } = cost;
  return {
    state: errorCost(readSquare(Q, 'planner.cost.Q', system.stateCount), norm, system.angles),
    input: errorCost(readSquare(R, 'planner.cost.R', system.inputCount), norm),
  };
}
