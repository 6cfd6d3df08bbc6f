import { factorCholesky } from '../../math/small.js';

/**
 * out = base + left * right, where `right` is `inner` x `columns`, and `left`'s entry (i, k) is at i rowStep + k step.
 * Three columns go at once, as a short loop costs more to start than to run. The last ones may be found twice.
 */
function multiply(
  left: Float64Array,
  rowStep: number,
  step: number,
  right: Float64Array,
  rows: number,
  inner: number,
  columns: number,
  base: Float64Array,
  out: Float64Array,
): void {
  const end = inner * columns;
  for (let j = 0; j < columns; j += 3) {
    const second = j + 1 < columns ? 1 : 0;
    const third = j + 2 < columns ? 2 : 0;
    for (let i = 0, to = j; i < rows; i++, to += columns) {
      let a = base[to];
      let b = base[to + second];
      let c = base[to + third];
      for (let from = i * rowStep, at = j; at < end; from += step, at += columns) {
        const factor = left[from];
        a += factor * right[at];
        b += factor * right[at + second];
        c += factor * right[at + third];
      }
      out[to] = a;
      out[to + second] = b;
      out[to + third] = c;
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
  private readonly zeros: Float64Array;

  constructor(
    private readonly n: number,
    private readonly m: number,
  ) {
    [this.P, this.closed, this.product] = [0, 1, 2].map(() => new Float64Array(n * n));
    [this.gain, this.weighted] = [0, 1].map(() => new Float64Array(n * m));
    this.factor = new Float64Array(m * m);
    this.zeros = new Float64Array(Math.max(n, m) * n);
  }

  run(A: Float64Array, B: Float64Array, Q: Float64Array, R: Float64Array): void {
    const { n, m, P, gain, factor, weighted, closed, product, zeros } = this;
    multiply(B, 1, m, P, m, n, n, zeros, weighted);
    multiply(weighted, n, 1, B, m, n, m, R, factor);
    multiply(weighted, n, 1, A, m, n, n, zeros, gain);
    factorCholesky(factor, m);
    this.solveForGain();

    // As a sum of squares, P stays positive whatever the rounding.
    multiply(B, m, 1, gain, n, m, n, A, closed);
    multiply(P, n, 1, closed, n, n, n, zeros, product);
    multiply(R, m, 1, gain, m, m, n, zeros, weighted);
    multiply(closed, 1, n, product, n, n, n, Q, P);
    multiply(gain, 1, n, weighted, n, m, n, P, P);
    for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) P[j * n + i] = P[i * n + j];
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

  /** Overwrites `gain` with minus the Hessian's inverse times it. */
  private solveForGain(): void {
    const { n, m, gain, factor } = this;
    for (let i = 0; i < m; i++) {
      const inverse = 1 / factor[i * m + i];
      for (let j = 0; j < n; j++) {
        let sum = -gain[i * n + j];
        for (let k = 0; k < i; k++) sum -= factor[i * m + k] * gain[k * n + j];
        gain[i * n + j] = sum * inverse;
      }
    }
    for (let i = m - 1; i >= 0; i--) {
      const inverse = 1 / factor[i * m + i];
      for (let j = 0; j < n; j++) {
        let sum = gain[i * n + j];
        for (let k = i + 1; k < m; k++) sum -= factor[k * m + i] * gain[k * n + j];
        gain[i * n + j] = sum * inverse;
      }
    }
  }
}
