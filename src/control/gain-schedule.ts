import type { Matrix } from '../math/matrix.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { RiccatiStep } from '../planner/problem/riccati-step.js';
import { zeroUnlessUsable } from './states.js';

/** The time-varying LQR gains along a trajectory of a nonlinear model. Nothing allocates after the constructor. */
export class GainSchedule {
  /** One for each stage, m x n by rows. */
  readonly gains: readonly Float64Array[];
  private readonly riccati: RiccatiStep;
  private readonly next: Float64Array;
  private readonly A: Float64Array;
  private readonly B: Float64Array;

  /** `model` steps by a whole stage. */
  constructor(
    readonly model: Dynamics,
    private readonly weights: { Q: Matrix; R: Matrix; Qf: Matrix },
    horizon: number,
  ) {
    const { stateCount: n, inputCount: m } = model;
    this.gains = Array.from({ length: horizon }, () => new Float64Array(m * n));
    this.riccati = new RiccatiStep(n, m);
    [this.next, this.A, this.B] = [n, n * n, n * m].map((length) => new Float64Array(length));
  }

  along(states: readonly Float64Array[], inputs: readonly Float64Array[]): void {
    const { model, gains, riccati, A, B } = this;
    const { Q, R, Qf } = this.weights;
    copyRun(riccati.P, 0, Qf.data, 0, A.length);
    for (let stage = gains.length - 1; stage >= 0; stage--) {
      model.linearize(stage, states[stage], inputs[stage], this.next, A, B);
      riccati.run(A, B, Q.data, R.data);
      copyRun(gains[stage], 0, riccati.gain, 0, B.length);
      zeroUnlessUsable(gains[stage]);
    }
  }
}
