import { exponential, halvingsToSmall } from '../math/exponential.js';
import * as mat from '../math/matrix.js';
import type { Matrix } from '../math/matrix.js';

/** x+ = A x + B u + w, with w ~ N(0, covariance). */
export interface DiscreteSystem {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly covariance: Matrix;
}

/** Keeps a reciprocal finite. */
const SMALLEST_SIZE = 1e-200;

/** The exponential of [[A, coupling], [0, corner]] * period, as its top two blocks. */
function topBlocks(A: Matrix, coupling: Matrix, corner: Matrix, period: number): [Matrix, Matrix] {
  const [rows, columns] = coupling.shape;
  // The top right block is linear in the coupling, so its size need not cost any accuracy.
  const size = Math.max(mat.largestEntry(coupling) * period, SMALLEST_SIZE);
  const joint = mat.zeros(rows + columns, rows + columns);
  mat.setBlock(joint, 0, 0, A);
  mat.setBlock(joint, 0, rows, mat.scale(coupling, 1 / size));
  mat.setBlock(joint, rows, rows, corner);
  const flow = exponential(mat.scale(joint, period));
  return [mat.block(flow, 0, 0, rows, rows), mat.scale(mat.block(flow, 0, rows, rows, columns), size)];
}

/** Van Loan's method over a short step, then doubled: over a long one, exp(-A' t) would overflow for a stiff plant. */
export function noiseCovariance(A: Matrix, noise: Matrix, period: number): Matrix {
  const halvings = halvingsToSmall(mat.scale(A, period));
  const intensity = mat.multiply(noise, mat.transpose(noise));
  const [shortFlow, integral] = topBlocks(A, intensity, mat.scale(mat.transpose(A), -1), period / 2 ** halvings);
  let flow = shortFlow;
  let covariance = mat.symmetrize(mat.multiply(integral, mat.transpose(flow)));
  for (let i = 0; i < halvings; i++) {
    covariance = mat.add(covariance, mat.congruence(flow, covariance));
    flow = mat.multiply(flow, flow);
  }
  return covariance;
}

/** The exact discretization under a zero-order hold. */
export function holdInput(A: Matrix, B: Matrix, period: number): [A: Matrix, B: Matrix] {
  return topBlocks(A, B, mat.zeros(B.shape[1], B.shape[1]), period);
}

/** The same, with the noise. */
export function discretize(system: Record<'A' | 'B' | 'noise', Matrix>, period: number): DiscreteSystem {
  const [A, B] = holdInput(system.A, system.B, period);
  return { A, B, covariance: noiseCovariance(system.A, system.noise, period) };
}
