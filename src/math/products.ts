// Products that write into a buffer, for loops that must not allocate.
import type { Matrix } from './matrix.js';

/** out = matrix * vector. */
export function applyInto(matrix: Matrix, vector: Float64Array, out: Float64Array): void {
  const { data } = matrix;
  const columns = vector.length;
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += data[i * columns + j] * vector[j];
    out[i] = sum;
  }
}

/** out += matrix * vector. */
export function addApplied(matrix: Matrix, vector: Float64Array, out: Float64Array): void {
  const { data } = matrix;
  const columns = vector.length;
  for (let i = 0; i < out.length; i++) {
    let sum = out[i];
    for (let j = 0; j < columns; j++) sum += data[i * columns + j] * vector[j];
    out[i] = sum;
  }
}

/** `left * right`, where `left` has as many columns as `right` has rows. */
export function multiplyInto(left: Float64Array, right: Matrix, target: Float64Array): void {
  const { data } = right;
  const inner = right.shape[0];
  const columns = right.shape[1];
  for (let i = 0; i * inner < left.length; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += left[i * inner + k] * data[k * columns + j];
      target[i * columns + j] = sum;
    }
  }
}

/** The entries of a matrix that are not zero, as row, column and value by turns. */
export function nonzeros({ data, shape }: Matrix): Float64Array {
  return Float64Array.from(
    Array.from(data).flatMap((value, at) => (value === 0 ? [] : [Math.floor(at / shape[1]), at % shape[1], value])),
  );
}

/** out += matrix * vector, for a matrix given by its `nonzeros`. */
export function addProduct(entries: Float64Array, vector: Float64Array, out: Float64Array): void {
  for (let at = 0; at < entries.length; at += 3) out[entries[at] | 0] += entries[at + 2] * vector[entries[at + 1] | 0];
}
