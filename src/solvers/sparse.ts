import { norm } from '../math/vector.js';
import type { Problem, SolveResult, SparseMatrix } from './problem.js';

export function isSparse(quadratic: NonNullable<Problem['quadratic']>): quadratic is SparseMatrix {
  return (quadratic as SparseMatrix).starts !== undefined;
}

/** Visits the entries of the Hessian's upper triangle, row by row. */
export function forEachHessianEntry(
  { quadratic, variableCount }: Problem,
  visit: (row: number, column: number, value: number) => void,
): void {
  if (quadratic === undefined) return;
  for (let i = 0; i < variableCount; i++) {
    if (!isSparse(quadratic)) visit(i, i, quadratic[i]);
    else forEachEntry(quadratic, i, (column, value) => visit(i, column, value));
  }
}

export function forEachEntry(matrix: SparseMatrix, row: number, visit: (column: number, value: number) => void): void {
  for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) visit(matrix.columns[k], matrix.values[k]);
}

export function objectiveAt({ quadratic, linear, variableCount }: Problem, x: Float64Array): number {
  let sum = 0;
  if (linear !== undefined) for (let j = 0; j < variableCount; j++) sum += linear[j] * x[j];
  if (quadratic === undefined) return sum;
  if (!isSparse(quadratic)) {
    for (let j = 0; j < variableCount; j++) sum += 0.5 * quadratic[j] * x[j] * x[j];
    return sum;
  }
  const { starts, columns, values } = quadratic;
  for (let i = 0; i < variableCount; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++)
      sum += (columns[k] === i ? 0.5 : 1) * values[k] * x[i] * x[columns[k]];
  }
  return sum;
}

/** The size of the Lagrangian's gradient, over that of the largest of its three parts, or 1. Ignores cones. */
export function stationarityError(problem: Problem, { x, rowDuals, boundDuals }: SolveResult): number {
  const linear = x.map((_, j) => problem.linear?.[j] ?? 0);
  const curvature = new Float64Array(x.length);
  forEachHessianEntry(problem, (i, j, value) => {
    curvature[i] += value * x[j];
    if (i !== j) curvature[j] += value * x[i];
  });
  const pull = boundDuals.slice();
  rowDuals.forEach((dual, i) => forEachEntry(problem.rows, i, (j, value) => (pull[j] += dual * value)));
  const gradient = linear.map((entry, j) => entry + curvature[j] + pull[j]);
  return norm(gradient) / Math.max(1, norm(linear), norm(curvature), norm(pull));
}
