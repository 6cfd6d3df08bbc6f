import ndarray, { type NdArray } from 'ndarray';
import ops from 'ndarray-ops';

/** A contiguous, row-major matrix: entry (i, j) is `data[i * shape[1] + j]`. */
export type Matrix = NdArray<Float64Array>;

export function zeros(rows: number, columns: number): Matrix {
  return ndarray(new Float64Array(rows * columns), [rows, columns]);
}

export function diagonal(entries: ArrayLike<number>): Matrix {
  const result = zeros(entries.length, entries.length);
  for (let i = 0; i < entries.length; i++) result.set(i, i, entries[i]);
  return result;
}

export function identity(size: number): Matrix {
  return diagonal(new Float64Array(size).fill(1));
}

/** A contiguous copy of any two-dimensional view. */
function copyOf(view: Matrix): Matrix {
  const result = zeros(view.shape[0], view.shape[1]);
  ops.assign(result, view);
  return result;
}

export function transpose(matrix: Matrix): Matrix {
  return copyOf(matrix.transpose(1, 0));
}

export function block(matrix: Matrix, row: number, column: number, rows: number, columns: number): Matrix {
  return copyOf(matrix.lo(row, column).hi(rows, columns));
}

export function setBlock(matrix: Matrix, row: number, column: number, source: Matrix): void {
  ops.assign(matrix.lo(row, column).hi(source.shape[0], source.shape[1]), source);
}

export function add(first: Matrix, second: Matrix): Matrix {
  const result = copyOf(first);
  ops.addeq(result, second);
  return result;
}

export function subtract(first: Matrix, second: Matrix): Matrix {
  const result = copyOf(first);
  ops.subeq(result, second);
  return result;
}

export function scale(matrix: Matrix, factor: number): Matrix {
  const result = copyOf(matrix);
  ops.mulseq(result, factor);
  return result;
}

export function symmetrize(matrix: Matrix): Matrix {
  return scale(add(matrix, transpose(matrix)), 0.5);
}

function product(left: Matrix, right: Matrix): Matrix {
  const [rows, inner] = left.shape;
  const columns = right.shape[1];
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = left.data[i * inner + k];
      if (factor === 0) continue;
      for (let j = 0; j < columns; j++) result.data[i * columns + j] += factor * right.data[k * columns + j];
    }
  }
  return result;
}

export function multiply(...factors: Matrix[]): Matrix {
  return factors.reduce(product);
}

/** The covariance of `map * x`, for x with the given covariance. */
export function congruence(map: Matrix, covariance: Matrix): Matrix {
  return symmetrize(multiply(map, covariance, transpose(map)));
}

export function largestEntry(matrix: Matrix): number {
  return matrix.data.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
}

export function frobeniusNorm(matrix: Matrix): number {
  return Math.sqrt(matrix.data.reduce((sum, entry) => sum + entry * entry, 0));
}

/** Row `index`, as a view. */
export function rowOf(matrix: Matrix, index: number): Float64Array {
  return matrix.data.subarray(index * matrix.shape[1], (index + 1) * matrix.shape[1]);
}

export function toNested(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.shape[0] }, (_, i) => Array.from(rowOf(matrix, i)));
}

export function fromNested(rows: readonly ArrayLike<number>[]): Matrix {
  const result = zeros(rows.length, rows[0].length);
  rows.forEach((row, i) => result.data.set(row, i * row.length));
  return result;
}
