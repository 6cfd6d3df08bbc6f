import type { Layout } from '../request/layout.js';

/** The linearized model under its feedback, as one dense matrix a stage: the next state by the state and the correction. */
export class ClosedLoop {
  /** K matrices of (n + m) x n: transposed, as they are used from the last stage back. */
  private readonly matrices: Float64Array;
  /** The derivatives by the state of two stages in a row. */
  private readonly costates: Float64Array;

  constructor(private readonly layout: Layout) {
    const { horizon, stateCount: n, inputCount: m } = layout;
    this.matrices = new Float64Array(horizon * (n + m) * n);
    this.costates = new Float64Array(2 * n);
  }

  /** `closed` is A + B gain. The stage's upper triangular scale is among the K in `scales`. */
  set(stage: number, closed: Float64Array, B: Float64Array, scales: Float64Array): void {
    const { matrices } = this;
    const { stateCount: n, inputCount: m } = this.layout;
    let at = stage * (n + m) * n;
    for (let j = 0; j < n; j++) for (let from = j; from < n * n; from += n) matrices[at++] = closed[from];
    for (let j = 0; j < m; j++) {
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let k = 0; k <= j; k++) sum += B[i * m + k] * scales[(stage * m + k) * m + j];
        matrices[at++] = sum;
      }
    }
  }

  /** From the derivatives by a stage's state, which `gradient` holds, writes those by all earlier corrections. */
  pullBack(gradient: Float64Array, stage: number, out: Float64Array): void {
    const { matrices, costates, layout } = this;
    const { stateCount: n, inputCount: m } = layout;
    for (let i = 0; i < n; i++) costates[i] = gradient[layout.state(stage) + i];
    for (let from = 0, to = n; --stage >= 0; from = to, to = n - to) {
      for (let j = 0, at = stage * (n + m) * n; j < n + m; j++) {
        let sum = 0;
        for (let i = from, end = from + n; i < end; i++) sum += matrices[at++] * costates[i];
        if (j < n) costates[to + j] = sum;
        else out[stage * m + j - n] = sum;
      }
    }
  }
}
