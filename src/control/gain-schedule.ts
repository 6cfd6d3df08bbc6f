import type { Matrix } from '../math/matrix.js';
import { factorCholesky, solveCholesky } from '../math/small.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { zeroUnlessUsable } from './states.js';

/** out += left' right, for two matrices of `rows` rows. */
function addInnerProduct(left: Float64Array, right: Float64Array, rows: number, out: Float64Array): void {
  const height = (left.length / rows) | 0;
  const width = (right.length / rows) | 0;
  for (let k = 0; k < rows; k++) {
    for (let i = 0; i < height; i++) {
      const factor = left[k * height + i];
      if (factor !== 0) for (let j = 0; j < width; j++) out[i * width + j] += factor * right[k * width + j];
    }
  }
}

/** The time-varying LQR gains along a trajectory of a nonlinear model. Nothing allocates after the constructor. */
export class GainSchedule {
  /** One for each stage, m x n by rows. */
  readonly gains: readonly Float64Array[];
  private readonly costToGo: Float64Array;
  private readonly next: Float64Array;
  private readonly A: Float64Array;
  private readonly B: Float64Array;
  private readonly weightedA: Float64Array;
  private readonly weightedB: Float64Array;
  private readonly coupling: Float64Array;
  private readonly curvature: Float64Array;
  private readonly column: Float64Array;

  /** `model` steps by a whole stage. */
  constructor(
    readonly model: Dynamics,
    private readonly weights: { Q: Matrix; R: Matrix; Qf: Matrix },
    horizon: number,
  ) {
    const { stateCount: n, inputCount: m } = model;
    this.gains = Array.from({ length: horizon }, () => new Float64Array(m * n));
    [this.costToGo, this.A, this.weightedA] = [0, 1, 2].map(() => new Float64Array(n * n));
    [this.B, this.weightedB, this.coupling] = [0, 1, 2].map(() => new Float64Array(n * m));
    this.next = new Float64Array(n);
    this.curvature = new Float64Array(m * m);
    this.column = new Float64Array(m);
  }

  along(states: readonly Float64Array[], inputs: readonly Float64Array[]): void {
    const { model, gains, weights, costToGo, A, B, weightedA, weightedB, coupling, curvature, column } = this;
    const { stateCount: n, inputCount: m } = model;
    copyRun(costToGo, 0, weights.Qf.data, 0, n * n);
    for (let stage = gains.length - 1; stage >= 0; stage--) {
      const gain = gains[stage];
      model.linearize(stage, states[stage], inputs[stage], this.next, A, B);
      addInnerProduct(costToGo, A, n, weightedA.fill(0));
      addInnerProduct(costToGo, B, n, weightedB.fill(0));
      addInnerProduct(B, weightedA, n, coupling.fill(0));
      copyRun(curvature, 0, weights.R.data, 0, m * m);
      addInnerProduct(B, weightedB, n, curvature);
      factorCholesky(curvature, m);
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < m; i++) column[i] = coupling[i * n + j];
        solveCholesky(curvature, column);
        for (let i = 0; i < m; i++) gain[i * n + j] = -column[i];
      }
      zeroUnlessUsable(gain);

      copyRun(costToGo, 0, weights.Q.data, 0, n * n);
      addInnerProduct(A, weightedA, n, costToGo);
      addInnerProduct(coupling, gain, m, costToGo);
      // Rounding makes it lopsided, and an unstable plant would let that part grow.
      for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) costToGo[j * n + i] = costToGo[i * n + j];
    }
  }
}
