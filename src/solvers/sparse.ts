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

/** The largest entry of the Lagrangian's gradient, over the largest of the terms that it sums, or 1. Ignores cones. */
export function stationarityError(problem: Problem, { x, rowDuals, boundDuals }: SolveResult): number {
  const gradient = new Float64Array(x.length);
  let largestTerm = 1;
  const add = (j: number, term: number): void => {
    gradient[j] += term;
    largestTerm = Math.max(largestTerm, Math.abs(term));
  };
  boundDuals.forEach((dual, j) => add(j, dual + (problem.linear?.[j] ?? 0)));
  rowDuals.forEach((dual, i) => forEachEntry(problem.rows, i, (j, value) => add(j, dual * value)));
  forEachHessianEntry(problem, (i, j, value) => {
    add(i, value * x[j]);
    if (i !== j) add(j, value * x[i]);
  });
  return gradient.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0) / largestTerm;
}
