import type { Matrix } from '../math/matrix.js';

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

/** A plain loop, since `set` costs more than the copy itself at these sizes. */
export function copyInto(source: ArrayLike<number>, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = source[i];
}
