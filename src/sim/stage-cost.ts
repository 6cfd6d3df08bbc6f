import type { Matrix } from '../math/matrix.js';
import { readSquare } from '../math/read.js';
import type { Setup } from './setup.js';

/** One term of the planner's stage cost: e' W e, or |W e|_1, of the error e. */
export type ErrorCost = (value: Float64Array, target: Float64Array) => number;

function errorCost({ data }: Matrix, norm: 1 | 2): ErrorCost {
  return (value, target) => {
    let cost = 0;
    for (let i = 0; i < value.length; i++) {
      let weighted = 0;
      for (let j = 0; j < value.length; j++) weighted += data[i * value.length + j] * (value[j] - target[j]);
      cost += norm === 1 ? Math.abs(weighted) : weighted * (value[i] - target[i]);
    }
    return cost;
  };
}

export function stageCost({ planner: { cost }, system }: Setup): { state: ErrorCost; input: ErrorCost } {
  const { Q, R, norm = 2 } = cost;
  return {
    state: errorCost(readSquare(Q, 'planner.cost.Q', system.stateCount), norm),
    input: errorCost(readSquare(R, 'planner.cost.R', system.inputCount), norm),
  };
}
