import { pseudoInverse, solve, spectralRadius } from './decompose.js';
import {
  type Matrix,
  add,
  identity,
  largestEntry,
  multiply,
  rowOf,
  scale,
  select,
  setBlock,
  subtract,
  symmetrize,
  transpose,
  zeros,
} from './matrix.js';

/** Each doubling squares the error, so a problem that has not settled by now never will. */
const MOST_DOUBLINGS = 60;
const SETTLED = 1e-14;

/** The gain K of the input u = K x that is optimal one step before the cost-to-go x' P x. */
export function riccatiGain(A: Matrix, B: Matrix, R: Matrix, P: Matrix): Matrix {
  const weighted = multiply(transpose(B), P);
  return scale(solve(add(R, multiply(weighted, B)), multiply(weighted, A)), -1);
}

/** The states of x+ = A x + B u that can change. The others are constants, the usual way to write gravity. */
function movingStates(A: Matrix, B: Matrix): number[] {
  const moves = (i: number): boolean =>
    rowOf(A, i).some((entry, j) => entry !== Number(i === j)) || rowOf(B, i).some((entry) => entry !== 0);
  return indices(A.shape[0]).filter(moves);
}

function indices(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** The size of the largest pole under u = gain x. Constant states are left out, unless there are no others. */
export function closedLoopRadius(A: Matrix, B: Matrix, gain: Matrix): number {
  const moving = movingStates(A, B);
  return moving.length === 0 ? 1 : spectralRadius(select(add(A, multiply(B, gain)), moving, moving));
}

/**
 * The stabilizing solution of the discrete algebraic Riccati equation. Undefined when there is none: the plant cannot
 * be stabilized, or Q does not see a mode that needs it. Holding against a constant state costs something at every
 * step, so x' P x is then the cost above that of the best rest point, to which its gain leads.
 */
export function solveRiccati(A: Matrix, B: Matrix, Q: Matrix, R: Matrix): Matrix | undefined {
  const states = indices(A.shape[0]);
  const moving = movingStates(A, B);
  if (moving.length === 0 || moving.length === states.length) return solveByDoubling(A, B, Q, R);
  const constant = states.filter((i) => !moving.includes(i));
  const [ownA, ownB] = [select(A, moving, moving), select(B, moving, indices(B.shape[1]))];
  const own = solveByDoubling(ownA, ownB, select(Q, moving, moving), R);
  if (!own) return undefined;
  const closed = transpose(add(ownA, multiply(ownB, riccatiGain(ownA, ownB, R, own))));
  const forcing = add(select(Q, moving, constant), multiply(closed, own, select(A, moving, constant)));
  const cross = solve(subtract(identity(moving.length), closed), forcing);
  const P = zeros(states.length, states.length);
  setBlock(P, 0, 0, own);
  setBlock(P, 0, moving.length, cross);
  setBlock(P, moving.length, 0, transpose(cross));
  // No input changes this block's part of the cost. It is the least that keeps P semidefinite.
  setBlock(P, moving.length, moving.length, symmetrize(multiply(transpose(cross), pseudoInverse(own), cross)));
  const places = states.map((i) => [...moving, ...constant].indexOf(i));
  return select(P, places, places);
}

function solveByDoubling(A: Matrix, B: Matrix, Q: Matrix, R: Matrix): Matrix | undefined {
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
