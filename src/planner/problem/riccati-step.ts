import { factorCholesky, solveCholesky } from '../../math/small.js';

/** out = left * right, for `rows` x `inner` and `inner` x `columns` matrices by rows. */
function multiply(
  left: Float64Array,
  right: Float64Array,
  rows: number,
  inner: number,
  columns: number,
  out: Float64Array,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += left[i * inner + k] * right[k * columns + j];
      out[i * columns + j] = sum;
    }
  }
}

/** One step back in time of the Riccati recursion, without an allocation. Matrices are by rows. */
export class RiccatiStep {
  /** The cost-to-go, which each step replaces. */
  readonly P: Float64Array;
  /** The optimal input is gain * state. */
  readonly gain: Float64Array;
  /** A + B gain. */
  readonly closed: Float64Array;
  /** The Cholesky factor of the cost's Hessian in the input. */
  private readonly factor: Float64Array;
  private readonly weighted: Float64Array;
  private readonly product: Float64Array;
  private readonly column: Float64Array;

  constructor(
    private readonly n: number,
    private readonly m: number,
  ) {
    [this.P, this.closed, this.product] = [0, 1, 2].map(() => new Float64Array(n * n));
    [this.gain, this.weighted] = [0, 1].map(() => new Float64Array(n * m));
    this.factor = new Float64Array(m * m);
    this.column = new Float64Array(m);
  }

  run(A: Float64Array, B: Float64Array, Q: Float64Array, R: Float64Array): void {
    const { n, m, P, gain, factor, weighted, closed, product, column } = this;
    multiply(P, B, n, n, m, weighted);
    for (let i = 0; i < m; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = R[i * m + j];
        for (let k = 0; k < n; k++) sum += B[k * m + i] * weighted[k * m + j];
        factor[i * m + j] = sum;
      }
    }
    factorCholesky(factor, m);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < m; i++) {
        let sum = 0;
        for (let k = 0; k < n; k++) sum -= weighted[k * m + i] * A[k * n + j];
        column[i] = sum;
      }
      solveCholesky(factor, column);
      for (let i = 0; i < m; i++) gain[i * n + j] = column[i];
    }

    // As a sum of squares, P stays positive whatever the rounding.
    multiply(B, gain, n, m, n, closed);
    for (let i = 0; i < n * n; i++) closed[i] += A[i];
    multiply(P, closed, n, n, n, product);
    multiply(R, gain, m, m, n, weighted);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = Q[i * n + j];
        for (let k = 0; k < n; k++) sum += closed[k * n + i] * product[k * n + j];
        for (let k = 0; k < m; k++) sum += gain[k * n + i] * weighted[k * n + j];
        P[i * n + j] = P[j * n + i] = sum;
      }
    }
  }

  /** Writes the m x m matrix that takes a vector to the change of input which costs its square. */
  writeWhitening(out: Float64Array, at: number): void {
    const { m, factor } = this;
    for (let j = 0; j < m; j++) {
      for (let i = m - 1; i >= 0; i--) {
        let sum = i === j ? 1 : 0;
        for (let k = i + 1; k <= j; k++) sum -= factor[k * m + i] * out[at + k * m + j];
        out[at + i * m + j] = i > j ? 0 : sum / factor[i * m + i];
      }
    }
  }
}
