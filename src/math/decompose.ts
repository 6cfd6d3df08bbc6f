import { EigenvalueDecomposition, LuDecomposition, Matrix as Dense, SingularValueDecomposition } from 'ml-matrix';
import { type Matrix, fromNested, largestEntry, scale, toNested } from './matrix.js';

/** Singular values below this share of the largest count as zero. */
const RANK_TOLERANCE = 1e-12;

function toDense(matrix: Matrix): Dense {
  return new Dense(toNested(matrix));
}

function fromDense(matrix: Dense): Matrix {
  return fromNested(matrix.to2DArray());
}

/** The library's tolerances are partly absolute, so matrices go to it at unit size. */
function sizeOf(matrix: Matrix): number {
  return largestEntry(matrix) || 1;
}

function eigenvalues(matrix: Matrix): { real: number[]; imaginary: number[] } {
  // The library's iteration never ends on an entry that is not finite.
  if (!Number.isFinite(largestEntry(matrix))) return { real: [Infinity], imaginary: [0] };
  const size = sizeOf(matrix);
  const result = new EigenvalueDecomposition(toDense(scale(matrix, 1 / size)));
  return {
    real: result.realEigenvalues.map((value) => value * size),
    imaginary: result.imaginaryEigenvalues.map((value) => value * size),
  };
}

export function spectralRadius(matrix: Matrix): number {
  const { real, imaginary } = eigenvalues(matrix);
  return Math.max(...real.map((part, i) => Math.hypot(part, imaginary[i])));
}

/** Eigenvalues in rising order, with their eigenvectors as columns. */
export function symmetricEigen(matrix: Matrix): { values: number[]; vectors: Matrix } {
  const size = sizeOf(matrix);
  const result = new EigenvalueDecomposition(toDense(scale(matrix, 1 / size)), { assumeSymmetric: true });
  return { values: result.realEigenvalues.map((value) => value * size), vectors: fromDense(result.eigenvectorMatrix) };
}

function singularValueDecomposition(matrix: Matrix): { left: Dense; values: number[]; right: Dense } {
  const size = sizeOf(matrix);
  const result = new SingularValueDecomposition(toDense(scale(matrix, 1 / size)), { autoTranspose: true });
  const kept = result.diagonal.filter((value) => value > RANK_TOLERANCE * result.diagonal[0]);
  return {
    left: result.leftSingularVectors,
    values: kept.map((value) => value * size),
    right: result.rightSingularVectors,
  };
}

export function spectralNorm(matrix: Matrix): number {
  return singularValueDecomposition(matrix).values[0] ?? 0;
}

/** An orthonormal basis of the row space. Its length is the rank. */
export function rowSpace(matrix: Matrix): number[][] {
  const { values, right } = singularValueDecomposition(matrix);
  return values.map((_, i) => right.getColumn(i));
}

export function pseudoInverse(matrix: Matrix): Matrix {
  const { left, values, right } = singularValueDecomposition(matrix);
  const inverted = Array.from({ length: left.columns }, (_, i) => (i < values.length ? 1 / values[i] : 0));
  return fromDense(right.mmul(Dense.diag(inverted)).mmul(left.transpose()));
}

/** X with `left * X = right`. Its entries are NaN if `left` is singular. */
export function solve(left: Matrix, right: Matrix): Matrix {
  const factors = new LuDecomposition(toDense(left));
  return factors.isSingular() ? scale(right, NaN) : fromDense(factors.solve(toDense(right)));
}
