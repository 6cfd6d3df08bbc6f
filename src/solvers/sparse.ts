import type { Problem, SparseMatrix } from './problem.js';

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

export function fromRows(rows: readonly (readonly [column: number, value: number])[][]): SparseMatrix {
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.length);
  const entries = rows.flat();
  return { starts, columns: entries.map(([column]) => column), values: entries.map(([, value]) => value) };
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

/** The largest coefficient of the cost. That of a semidefinite Hessian is on its diagonal. */
export function costScale({ quadratic, linear, variableCount }: Problem): number {
  let largest = 0;
  for (let j = 0; j < variableCount; j++) {
    if (linear !== undefined) largest = Math.max(largest, Math.abs(linear[j]));
    if (quadratic === undefined) continue;
    if (!isSparse(quadratic)) largest = Math.max(largest, quadratic[j]);
    else if (quadratic.starts[j] < quadratic.starts[j + 1]) {
      largest = Math.max(largest, quadratic.values[quadratic.starts[j]]);
    }
  }
  return largest;
}
