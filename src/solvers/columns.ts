import type { Problem } from './problem.js';
import { forEachHessianEntry } from './sparse.js';

/** Compressed sparse columns, the form in which the sparse solvers take a matrix. */
export interface Columns {
  starts: Int32Array;
  rows: Int32Array;
  values: Float64Array;
}

export type Visit = (row: number, column: number, value: number) => void;

/** Gathers by columns the entries that `forEach` visits. It is called twice, and must go through the rows in order. */
export function byColumns(columnCount: number, forEach: (visit: Visit) => void): Columns {
  const starts = new Int32Array(columnCount + 1);
  forEach((_row, column) => starts[column + 1]++);
  for (let j = 0; j < columnCount; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const rows = new Int32Array(starts[columnCount]);
  const values = new Float64Array(starts[columnCount]);
  forEach((row, column, value) => {
    rows[next[column]] = row;
    values[next[column]++] = value;
  });
  return { starts, rows, values };
}

export function upperHessian(problem: Problem, columnCount: number = problem.variableCount): Columns {
  return byColumns(columnCount, (visit) => forEachHessianEntry(problem, visit));
}

function areEqual(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

export function haveSamePattern(first: Columns, second: Columns): boolean {
  return areEqual(first.starts, second.starts) && areEqual(first.rows, second.rows);
}

export function areSame(first: Columns, second: Columns): boolean {
  return areEqual(first.values, second.values) && haveSamePattern(first, second);
}
