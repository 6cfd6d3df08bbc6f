// Factorizations of small symmetric matrices, stored by rows, for loops that must not allocate.

/** Jacobi's method converges quadratically, so this is never reached. */
const MOST_SWEEPS = 30;

/** Overwrites the lower triangle of a positive definite matrix with its Cholesky factor. */
export function factorCholesky(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k];
      // A pivot that rounding has eaten becomes infinite, which gives its unknown the value 0.
      matrix[i * size + j] = i > j ? sum / matrix[j * size + j] : sum > 0 ? Math.sqrt(sum) : Infinity;
    }
  }
}

/** Overwrites a right-hand side with the solution. */
export function solveCholesky(factor: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) vector[i] -= factor[i * size + k] * vector[k];
    vector[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) vector[i] -= factor[k * size + i] * vector[k];
    vector[i] /= factor[i * size + i];
  }
}

function rotate(data: Float64Array, p: number, q: number, stride: number, size: number, c: number, s: number): void {
  for (let k = 0; k < size; k++, p += stride, q += stride) {
    const first = data[p];
    data[p] = c * first - s * data[q];
    data[q] = s * first + c * data[q];
  }
}

/** Writes a covariance's symmetric square root, by Jacobi's method. The covariance and `vectors` are overwritten. */
export function writeRoot(covariance: Float64Array, size: number, vectors: Float64Array, root: Float64Array): void {
  for (let i = 0; i < size * size; i++) vectors[i] = i % (size + 1) === 0 ? 1 : 0;
  for (let sweep = 0, isDiagonal = false; !isDiagonal && sweep < MOST_SWEEPS; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const first = covariance[p * size + p];
        const second = covariance[q * size + q];
        const between = covariance[p * size + q];
        if (!(Math.abs(between) > Number.EPSILON * Math.abs(first + second))) continue;
        isDiagonal = false;
        const ratio = (second - first) / (2 * between);
        const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(covariance, p, q, size, size, cosine, tangent * cosine);
        rotate(covariance, p * size, q * size, 1, size, cosine, tangent * cosine);
        rotate(vectors, p, q, size, size, cosine, tangent * cosine);
      }
    }
  }
  for (let i = 0; i < size * size; i++) root[i] = 0;
  for (let k = 0; k < size; k++) {
    const deviation = Math.sqrt(Math.max(covariance[k * size + k], 0));
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) root[i * size + j] += deviation * vectors[i * size + k] * vectors[j * size + k];
    }
  }
}
