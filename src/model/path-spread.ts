import { LIMITS } from '../input/limits.js';
import { type Matrix, multiply, transpose, zeros } from '../math/matrix.js';
import { multiplyInto } from '../math/products.js';
import { writeRoot } from '../math/small.js';
import { copyInto, copyRun } from '../math/vector.js';
import { noiseCovariance } from './discretize.js';
import type { Dynamics } from './dynamics.js';
import { LinearDynamics } from './linear-dynamics.js';

/** How the noise spreads the position about a plan, through the model's linearization along it. */
export class PathSpread {
  /** The symmetric square roots of the position's covariance at stages 1 to K. `propagate` overwrites them. */
  readonly roots: Matrix[];
  /** Periods of the feedback in a stage. */
  private readonly holds: number;
  /** The covariance that one period adds, where no plan changes it: one for all stages, or one for each. */
  private readonly exact?: Matrix[];
  private readonly state: Float64Array;
  private readonly input: Float64Array;
  private readonly next: Float64Array;
  private readonly B: Float64Array;
  private readonly transition: Matrix;
  private readonly added: Matrix;
  private readonly covariance: Matrix;
  private readonly product: Float64Array;
  private readonly carried: Float64Array;
  private readonly positional: Float64Array;

  /** The feedback acts every `samplePeriod`. On a discrete model it acts once a stage. */
  constructor(
    private readonly dynamics: Dynamics,
    horizon: number,
    samplePeriod: number = dynamics.dt,
  ) {
    const { stateCount: n, inputCount: m, dimension, noise, dt, isDiscrete } = dynamics;
    this.holds = isDiscrete ? 1 : Math.max(1, Math.round(dt / samplePeriod));
    if (isDiscrete) this.exact = [multiply(noise, transpose(noise))];
    else if (dynamics instanceof LinearDynamics) {
      this.exact = dynamics.stages.map(({ A }) => noiseCovariance(A, noise, dt / this.holds));
    }
    this.roots = Array.from({ length: horizon }, () => zeros(dimension, dimension));
    [this.state, this.next, this.input, this.B] = [n, n, m, n * m].map((length) => new Float64Array(length));
    [this.transition, this.added, this.covariance] = [zeros(n, n), zeros(n, n), zeros(n, n)];
    [this.product, this.carried, this.positional] = [n * n, noise.data.length, dimension ** 2].map(
      (length) => new Float64Array(length),
    );
  }

  /**
   * Follows a plan's K + 1 states and K inputs, which start `stateStride` and `inputStride` apart. `gains` is one
   * m x n matrix by rows, or K in a row, in the input + gain (state - planned); without it the loop is open.
   * False if the spread outgrows the range of numbers. A linear model's does not depend on the plan.
   */
  propagate(
    states: Float64Array,
    stateStride: number,
    inputs: Float64Array,
    inputStride: number,
    gains?: Float64Array,
  ): boolean {
    const { dynamics, holds, state, input, transition, added, covariance, product, positional } = this;
    const { stateCount: n, dimension } = dynamics;
    // The middle period stands for them all.
    const along = (1 - 1 / holds) / 2;
    covariance.data.fill(0);
    for (let stage = 0; stage < this.roots.length; stage++) {
      for (let i = 0, at = stage * stateStride; i < n; i++, at++) {
        state[i] = states[at] + along * (states[at + stateStride] - states[at]);
      }
      copyRun(input, 0, inputs, stage * inputStride, input.length);
      dynamics.linearize(stage, state, input, this.next, transition.data, this.B, 1 / holds);
      if (this.exact) copyInto(this.exact[Math.min(stage, this.exact.length - 1)].data, added.data);
      else this.integrateNoise();
      if (gains) this.closeLoop(gains, (stage * this.B.length) % gains.length);
      for (let left = holds; ; left = Math.floor(left / 2)) {
        if (left % 2 === 1) this.transform(transition, covariance, covariance.data, added.data);
        if (left === 1) break;
        this.transform(transition, added, added.data, added.data);
        multiplyInto(transition.data, transition, product);
        copyInto(product, transition.data);
      }
      this.transform(dynamics.position, covariance, positional);
      for (let i = 0; i < dimension; i++) if (!(positional[i * dimension + i] <= LIMITS.magnitude ** 2)) return false;
      writeRoot(positional, dimension, product, this.roots[stage].data);
    }
    return true;
  }

  /** Takes the flow within a period as linear in time, which is exact for a double integrator. */
  private integrateNoise(): void {
    const { carried, added } = this;
    const { noise, stateCount: n, dt } = this.dynamics;
    const { data: fresh } = noise;
    const count = noise.shape[1];
    multiplyInto(this.transition.data, noise, carried);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let a = i * count, b = j * count, end = a + count; a < end; a++, b++) {
          sum += fresh[a] * (2 * fresh[b] + carried[b]) + carried[a] * (fresh[b] + 2 * carried[b]);
        }
        added.data[i * n + j] = added.data[j * n + i] = (sum * dt) / (6 * this.holds);
      }
    }
  }

  private closeLoop(gains: Float64Array, first: number): void {
    const { stateCount: n, inputCount: m } = this.dynamics;
    const { data } = this.transition;
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < m; k++) {
        const factor = this.B[i * m + k];
        if (factor !== 0) for (let j = 0; j < n; j++) data[i * n + j] += factor * gains[first + k * n + j];
      }
    }
  }

  /** out = map covariance map' + added. `out` may be either of the two. */
  private transform(map: Matrix, covariance: Matrix, out: Float64Array, added?: Float64Array): void {
    const { product } = this;
    const { data } = map;
    const size = map.shape[0];
    const n = map.shape[1];
    multiplyInto(data, covariance, product);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = added ? added[i * size + j] : 0;
        for (let k = 0; k < n; k++) sum += product[i * n + k] * data[j * n + k];
        out[i * size + j] = out[j * size + i] = sum;
      }
    }
  }
}
