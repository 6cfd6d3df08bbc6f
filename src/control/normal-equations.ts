import { factorCholesky, solveCholesky } from '../math/small.js';
import { zeroUnlessUsable } from './states.js';
import { REDUNDANT_SLOPE } from './tuning.js';

/** Damped least squares for a small J x = target, without allocating. */
export class NormalEquations {
  private readonly factor: Float64Array;

  /** `slopes` is J by rows, which the caller fills. `damping` is added to the diagonal of J' J. */
  constructor(
    readonly slopes: Float64Array,
    private readonly damping: Float64Array,
  ) {
    this.factor = new Float64Array(damping.length ** 2);
  }

  /** With `isFloor`, the damping only makes up what a column's square lacks, and so leaves a strong column alone. */
  update(isFloor: boolean): void {
    const { factor, slopes, damping } = this;
    const size = damping.length;
    zeroUnlessUsable(slopes);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let at = 0; at < slopes.length; at += size) sum += slopes[at + i] * slopes[at + j];
        factor[i * size + j] = sum;
      }
      const square = factor[i * size + i] * (1 + REDUNDANT_SLOPE * REDUNDANT_SLOPE);
      factor[i * size + i] = isFloor ? Math.max(square, damping[i]) : square + damping[i];
    }
    factorCholesky(factor, size);
  }

  /** The solution is zero if the target is not finite. */
  solve(target: Float64Array, solution: Float64Array): void {
    const { slopes } = this;
    for (let j = 0; j < solution.length; j++) {
      let sum = 0;
      for (let i = 0; i < target.length; i++) sum += slopes[i * solution.length + j] * target[i];
      solution[j] = sum;
    }
    solveCholesky(this.factor, solution);
    zeroUnlessUsable(solution);
  }
}

/** The sum of squares of each column of a matrix. */
export function columnSquares({ data, shape }: { data: Float64Array; shape: readonly number[] }): Float64Array {
  const squares = new Float64Array(shape[1]);
  data.forEach((slope, at) => (squares[at % shape[1]] += slope * slope));
  return squares;
}
