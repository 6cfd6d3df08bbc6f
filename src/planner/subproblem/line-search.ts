import { dot } from '../../math/vector.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Rows } from '../problem/program.js';
import type { Path } from '../request/layout.js';
import type { Subproblem } from './subproblem.js';
import { BACKTRACKING, LEAST_DAMPING, MOST_BACKTRACKS, TOLERATED_ERROR } from './tuning.js';

/** The sum over the rows of the dual times the change of the row, each without its sign. */
function pricedChange(rows: Rows, first: number, from: Path, to: Path): number {
  let sum = 0;
  for (let row = first; row < rows.count; row++) {
    if (rows.duals[row] === 0) continue;
    let change = 0;
    for (let at = rows.starts[row]; at < rows.starts[row + 1] && rows.columns[at] < from.length; at++) {
      change += rows.values[at] * (to[rows.columns[at]] - from[rows.columns[at]]);
    }
    sum += Math.abs(rows.duals[row] * change);
  }
  return sum;
}

/**
 * Takes a nonlinear model along the step to a subproblem's solution, as far as the linearization holds. The merit is
 * the Lagrangian: a step stands if the true rollout keeps enough of the gain that the linear model promised.
 */
export class LineSearch {
  /** The true rollout of the last step. */
  readonly path: Path;
  /** For the next linearization: the inverse of the curvature that the last step met. */
  damping = 1;
  /** About what is left to gain by linearizing again. */
  gap = 0;
  /** Where the step starts. */
  readonly origin: Path;
  private readonly prices: Path;

  constructor(
    private readonly problem: Pick<PlanningProblem, 'layout' | 'objective' | 'rollout'>,
    private readonly subproblem: Subproblem,
  ) {
    [this.path, this.origin, this.prices] = [0, 1, 2].map(() => problem.layout.newPath());
  }

  step(): Path {
    const { path, origin, prices, subproblem } = this;
    const { objective, rollout } = this.problem;
    const { program, firstConstraint, path: solution } = subproblem;
    const { damping } = objective;
    program.rows.addDualGradient(prices.fill(0), 1 / damping, firstConstraint);
    program.coneRows.addDualGradient(prices, 1 / damping);
    const lagrangian = (): number => objective.cost(path) + dot(prices, path);
    const restored = pricedChange(program.rows, firstConstraint, origin, solution) / damping;
    path.set(origin);
    const before = lagrangian();
    for (let share = 1, backtracks = 0; ; share *= BACKTRACKING, backtracks++) {
      for (let i = 0; i < path.length; i++) path[i] = origin[i] + share * (solution[i] - origin[i]);
      const promised = lagrangian();
      const gain = Math.max(0, before - promised);
      rollout.run(path, true);
      const error = lagrangian() - promised;
      if (!(error <= TOLERATED_ERROR * (gain + share * restored)) && backtracks < MOST_BACKTRACKS) continue;
      if (!rollout.isDefined) return this.stay();

      // The linear model's own curvature along the step follows from its gain, and the error adds to that.
      const curvature = (gain * share * damping) / (2 - share * damping);
      const fitted = curvature > 0 ? curvature / Math.max(curvature + error, curvature) : damping;
      this.damping = Math.max(LEAST_DAMPING, Math.min(fitted || 0, share < 1 ? damping : 1));
      const isWhole = share === 1 && damping === 1;
      this.gap = isWhole ? Math.abs(error) : (gain + restored) / share;
      return path;
    }
  }

  /** At the edge of the model's domain, no step may be possible. */
  private stay(): Path {
    this.path.set(this.origin);
    this.gap = Infinity;
    return this.problem.rollout.run(this.path, true);
  }
}
