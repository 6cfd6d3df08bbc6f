import type { Constraint } from '../constraints.js';
import { dualsOf, forEachCoefficient } from '../constraints.js';
import type { Problem, SolveResult } from '../problem.js';
import { isSparse } from '../sparse.js';

/** H's diagonal, if that is all of it and positive. Then any duals bound the optimum from below, in closed form. */
export function curvaturesOf({ quadratic, variableCount }: Problem): ArrayLike<number> | undefined {
  if (quadratic === undefined || isSparse(quadratic)) return undefined;
  for (let j = 0; j < variableCount; j++) if (!(quadratic[j] > 0)) return undefined;
  return quadratic;
}

/** The least of the Lagrangian under the result's duals. It leaves in `result.x` the point where that is reached. */
export function dualBound(
  problem: Problem,
  curvatures: ArrayLike<number>,
  constraints: readonly Constraint[],
  result: SolveResult,
): number {
  const { x } = result;
  let bound = 0;
  const duals = constraints.map((constraint) => {
    const stored = dualsOf(constraint, result);
    const limit = stored[constraint.index] > 0 ? constraint.upper : constraint.lower;
    // Rounding leaves traces of a dual on a side that has no limit.
    if (Number.isFinite(limit)) bound -= stored[constraint.index] * limit;
    else stored[constraint.index] = 0;
    return stored[constraint.index];
  });
  for (let j = 0; j < x.length; j++) x[j] = -(problem.linear?.[j] ?? 0);
  forEachCoefficient(problem, constraints, (row, column, value) => (x[column] -= duals[row] * value));
  for (let j = 0; j < x.length; j++) {
    x[j] /= curvatures[j];
    bound -= (curvatures[j] * x[j] * x[j]) / 2;
  }
  return bound;
}
