import type { Problem, SolveResult } from '../problem.js';
import { costScale, objectiveAt } from '../sparse.js';
import { Sums, coneExcess, limitUnder } from './products.js';
import { ROUNDING } from './tuning.js';

/**
 * How far a point and its duals are from the conditions of optimality, in the problem as it was given. Each row and
 * variable is judged by its own size, as a solver's norms let one large row excuse all the others.
 */
export class Residuals {
  /** The worst violation of a limit, over that limit's size or 1. */
  primal = 0;
  /** The worst entry of the Lagrangian's gradient, over the size of its terms or `unit`. */
  dual = 0;
  /** The objective less the dual objective, with no cancelling among its parts. */
  gap = 0;
  objective = 0;
  /** No feasible point costs less, if `dual` is zero. */
  dualObjective = 0;
  /** A cost that counts as of unit size: 1, unless every coefficient of the cost is smaller. */
  unit = 1;
  private readonly sums = new Sums();

  /** Also sets to zero any dual that presses on a limit that is not there. */
  measure(problem: Problem, { x, rowDuals, boundDuals, coneDuals }: SolveResult): this {
    const { variableCount, rowCount, rows, cones } = problem;
    const { sums } = this;
    this.primal = this.dual = this.gap = 0;
    this.objective = this.dualObjective = objectiveAt(problem, x);
    this.unit = Math.min(1, costScale(problem)) || 1;

    sums.clear(rowCount).addProduct(rows, rowCount, x);
    this.addLimits(problem.rowLower, problem.rowUpper, rowDuals);
    sums.clear(variableCount).addList(x, variableCount);
    this.addLimits(problem.lower, problem.upper, boundDuals);
    if (cones !== undefined) {
      const count = coneDuals.length;
      const { values } = sums.clear(count).addList(cones.offset, count).addProduct(cones.matrix, count, x);
      this.primal = Math.max(this.primal, coneExcess(cones.sizes, values, values, 1));
      this.dual = coneExcess(cones.sizes, coneDuals, coneDuals, this.unit);
      const slackness = coneDuals.reduce((sum, dual, i) => sum + dual * values[i], 0);
      this.gap += Math.abs(slackness);
      this.dualObjective -= slackness;
    }

    sums.clear(variableCount).addList(problem.linear, variableCount).addHessian(problem.quadratic, x);
    sums.addTransposed(rows, rowDuals).addList(boundDuals, variableCount);
    if (cones !== undefined) sums.addTransposed(cones.matrix, coneDuals, -1);
    for (let j = 0; j < variableCount; j++) {
      const slope = Math.abs(sums.values[j]);
      this.dual = Math.max(this.dual, slope / Math.max(this.unit, sums.sizes[j]));
      this.gap += slope * Math.abs(x[j]);
    }
    return this;
  }

  /** The largest of the three, each as a share. */
  get error(): number {
    const error = Math.max(this.primal, this.dual, this.gap / Math.max(this.unit, Math.abs(this.objective)));
    return Number.isNaN(error) ? Infinity : error;
  }

  /** Takes in the limits on what `sums` holds. */
  private addLimits(lowers: Problem['lower'], uppers: Problem['upper'], duals: Float64Array): void {
    const { values, sizes } = this.sums;
    for (let i = 0; i < duals.length; i++) {
      const lower = lowers === undefined ? -Infinity : lowers[i];
      const upper = uppers === undefined ? Infinity : uppers[i];
      const rounding = ROUNDING * sizes[i];
      const nearest = Math.min(Math.max(values[i], lower), upper);
      this.primal = Math.max(this.primal, (Math.abs(values[i] - nearest) - rounding) / Math.max(1, Math.abs(nearest)));
      const slack = limitUnder(duals[i], lower, upper) - values[i];
      if (Number.isFinite(slack)) {
        this.gap += Math.abs(duals[i]) * Math.max(0, Math.abs(slack) - rounding);
        this.dualObjective -= duals[i] * slack;
      } else duals[i] = 0;
    }
  }
}
