import { type Matrix, add, frobeniusNorm, identity, multiply, scale } from './matrix.js';

/** With the norm scaled below 1/2, the series' remainder after this many terms is under 1e-20. */
const SERIES_TERMS = 17;

/** How often a matrix must be halved for its norm to fall below 1/2. */
export function halvingsToSmall(matrix: Matrix): number {
  return Math.max(0, Math.ceil(Math.log2(2 * frobeniusNorm(matrix))));
}

/** The matrix exponential, by scaling and squaring. */
export function exponential(matrix: Matrix): Matrix {
  const halvings = halvingsToSmall(matrix);
  const small = scale(matrix, 2 ** -halvings);
  const unit = identity(matrix.shape[0]);
  let result = unit;
  for (let term = SERIES_TERMS; term >= 1; term--) result = add(unit, scale(multiply(small, result), 1 / term));
  for (let i = 0; i < halvings; i++) result = multiply(result, result);
  return result;
}
