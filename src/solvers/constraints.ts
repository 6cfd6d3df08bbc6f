import type { Visit } from './columns.js';
import type { Task } from './engine.js';
import type { Problem, SolveResult } from './problem.js';
import { forEachEntry } from './sparse.js';

/** A row, or the bounds of one variable, for the solvers that make no difference between the two. */
export interface Constraint {
  isRow: boolean;
  /** Of the row or the variable. */
  index: number;
  lower: number;
  upper: number;
}

export function listRows({ problem, kept, keptCount }: Task): Constraint[] {
  const rows: Constraint[] = [];
  for (const index of kept.subarray(0, keptCount)) {
    rows.push({ isRow: true, index, lower: problem.rowLower[index], upper: problem.rowUpper[index] });
  }
  return rows;
}

/** The rows, and then the variables that have a bound. */
export function listConstraints(task: Task): Constraint[] {
  const { problem } = task;
  const constraints = listRows(task);
  for (let index = 0; index < problem.variableCount; index++) {
    const lower = problem.lower?.[index] ?? -Infinity;
    const upper = problem.upper?.[index] ?? Infinity;
    if (lower > -Infinity || upper < Infinity) constraints.push({ isRow: false, index, lower, upper });
  }
  return constraints;
}

/** Visits the entries of the matrix that has one row for each of `constraints`. */
export function forEachCoefficient(problem: Problem, constraints: readonly Constraint[], visit: Visit): void {
  constraints.forEach(({ isRow, index }, row) => {
    if (isRow) forEachEntry(problem.rows, index, (column, value) => visit(row, column, value));
    else visit(row, index, 1);
  });
}

/** The vector that holds the constraint's dual, at its `index`. */
export function dualsOf({ isRow }: Constraint, result: SolveResult): Float64Array {
  return isRow ? result.rowDuals : result.boundDuals;
}
