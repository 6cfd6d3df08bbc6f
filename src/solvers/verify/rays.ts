// Certificates that a problem has no solution. One that passes is exact for a problem whose every number is within a
// share CANCELLATION of the one given, so the units of rows and variables play no part.
import type { Problem, SolveResult } from '../problem.js';
import { coneRowCount } from '../check.js';
import { Sums, coneExcess, limitUnder } from './products.js';
import { CANCELLATION, FLATNESS, NOISE_LEVELS } from './tuning.js';

const largest = (vector: Float64Array): number => vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
const cancels = ({ values, sizes }: Sums, i: number): boolean => Math.abs(values[i]) <= CANCELLATION * sizes[i];
const isNegative = (total: Sums): boolean => total.values[0] < 0 && !cancels(total, 0);

function without(noise: number, vector: Float64Array): Float64Array {
  return vector.map((entry) => (Math.abs(entry) <= noise ? 0 : entry));
}

/** Farkas's lemma: the rows, weighted by `y`, and the cones, by `z`, add up to a row that the bounds cannot meet. */
function contradicts(problem: Problem, y: Float64Array, z: Float64Array): boolean {
  const { variableCount, rowLower, rowUpper, lower, upper, cones } = problem;
  const total = new Sums().clear(1);
  y.forEach((dual, i) => {
    const limit = limitUnder(dual, rowLower[i], rowUpper[i]);
    if (Number.isFinite(limit)) total.add(0, dual * limit);
    else y[i] = 0;
  });
  const combined = new Sums().clear(variableCount).addTransposed(problem.rows, y);
  if (cones !== undefined) {
    if (coneExcess(cones.sizes, z, z, 0) > CANCELLATION) return false;
    combined.addTransposed(cones.matrix, z, -1);
    z.forEach((dual, i) => total.add(0, dual * cones.offset[i]));
  }
  for (let j = 0; j < variableCount; j++) {
    const dual = -combined.values[j];
    if (!cancels(combined, j)) total.add(0, dual * limitUnder(dual, lower?.[j], upper?.[j]));
  }
  return isNegative(total);
}

/** The cost falls along `ray` for ever, and no constraint is in its way. */
function descends(problem: Problem, ray: Float64Array): boolean {
  const { variableCount, rowCount, rowLower, rowUpper, lower, upper, linear, cones } = problem;
  const slope = new Sums().clear(1);
  ray.forEach((step, j) => {
    if (Number.isFinite(limitUnder(step, lower?.[j], upper?.[j]))) ray[j] = 0;
    slope.add(0, ray[j] * (linear?.[j] ?? 0));
  });
  const sums = new Sums().clear(rowCount).addProduct(problem.rows, rowCount, ray);
  for (let i = 0; i < rowCount; i++) {
    if (!cancels(sums, i) && Number.isFinite(limitUnder(sums.values[i], rowLower[i], rowUpper[i]))) return false;
  }
  if (cones !== undefined) {
    const { values, sizes } = sums.clear(coneRowCount(cones)).addProduct(cones.matrix, coneRowCount(cones), ray);
    if (coneExcess(cones.sizes, values, sizes, 0) > CANCELLATION) return false;
  }
  const { values, sizes } = sums.clear(variableCount).addHessian(problem.quadratic, ray);
  const bend = ray.reduce((sum, step, j) => sum + step * values[j] - FLATNESS * Math.abs(step) * sizes[j], 0);
  return bend <= 0 && isNegative(slope);
}

/** True if the result's duals prove that no point is feasible. */
export function provesInfeasible(problem: Problem, { rowDuals, coneDuals }: SolveResult): boolean {
  const size = Math.max(largest(rowDuals), largest(coneDuals));
  return NOISE_LEVELS.some((level) =>
    contradicts(problem, without(level * size, rowDuals), without(level * size, coneDuals)),
  );
}

/** True if the result's `x` is a direction that proves the problem unbounded, given that it is feasible. */
export function provesUnbounded(problem: Problem, { x }: SolveResult): boolean {
  return NOISE_LEVELS.some((level) => descends(problem, without(level * largest(x), x)));
}
