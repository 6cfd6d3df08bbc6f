import { solve, spectralRadius } from './decompose.js';
import {
  type Matrix,
  add,
  identity,
  largestEntry,
  multiply,
  scale,
  subtract,
  symmetrize,
  transpose,
} from './matrix.js';

/** Each doubling squares the error, so a problem that has not settled by now never will. */
const MOST_DOUBLINGS = 60;
const SETTLED = 1e-14;

/** The gain K of the input u = K x that is optimal one step before the cost-to-go x' P x. */
export function riccatiGain(A: Matrix, B: Matrix, R: Matrix, P: Matrix): Matrix {
  const weighted = multiply(transpose(B), P);
  return scale(solve(add(R, multiply(weighted, B)), multiply(weighted, A)), -1);
}

/**
 * The stabilizing solution of the discrete algebraic Riccati equation, by the doubling algorithm.
 * Undefined when there is none: the plant cannot be stabilized, or Q does not see a mode that needs it.
 */
export function solveRiccati(A: Matrix, B: Matrix, Q: Matrix, R: Matrix): Matrix | undefined {
  const unit = identity(A.shape[0]);
  let transition = A;
  let reach = multiply(B, solve(R, transpose(B)));
  let P = Q;
  for (let doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
    const coupling = add(unit, multiply(reach, P));
    if (!Number.isFinite(largestEntry(coupling))) return undefined;
    const damped = solve(coupling, transition);
    const next = symmetrize(add(P, multiply(transpose(transition), P, damped)));
    reach = symmetrize(add(reach, multiply(transition, solve(coupling, reach), transpose(transition))));
    transition = multiply(transition, damped);
    const change = largestEntry(subtract(next, P));
    P = next;
    if (Number.isFinite(change) && change <= SETTLED * largestEntry(P)) {
      return spectralRadius(add(A, multiply(B, riccatiGain(A, B, R, P)))) < 1 ? P : undefined;
    }
  }
  return undefined;
}
