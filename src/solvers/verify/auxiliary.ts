// Problems whose solutions are certificates, for a solver that gives its verdict with none, or with too rough a one.
// Both are feasible and bounded.
import { coneRowCount } from '../check.js';
import type { Problem, SparseMatrix } from '../problem.js';
import { forEachEntry, forEachHessianEntry, fromRows } from '../sparse.js';

type Row = [column: number, value: number][];

function rowsOf(matrix: SparseMatrix, count: number): Row[] {
  return Array.from({ length: count }, (_, i) => {
    const row: Row = [];
    forEachEntry(matrix, i, (column, value) => row.push([column, value]));
    return row;
  });
}

/** The least squared violation, with a slack for each row and cone. Its duals are a certificate of infeasibility. */
export function leastViolation(problem: Problem): Problem {
  const { variableCount, rowCount, rowLower, rowUpper, lower, upper, cones } = problem;
  let count = variableCount;
  const rows = rowsOf(problem.rows, rowCount);
  for (const row of rows) row.push([count++, 1]);
  const coneRows = cones ? rowsOf(cones.matrix, coneRowCount(cones)) : [];
  let first = 0;
  for (const size of cones?.sizes ?? []) {
    coneRows[first].push([count++, 1]);
    first += size;
  }
  const padded = (list: ArrayLike<number> | undefined, own: number, slack: number): Float64Array =>
    Float64Array.from({ length: count }, (_, j) => (j < variableCount ? (list?.[j] ?? own) : slack));
  return {
    ...{ variableCount: count, rowCount, quadratic: padded(undefined, 0, 1), rows: fromRows(rows), rowLower, rowUpper },
    lower: padded(lower, -Infinity, -Infinity),
    upper: padded(upper, Infinity, Infinity),
    cones: cones && { ...cones, matrix: fromRows(coneRows) },
  };
}

/** The steepest way down among the directions that never bend the cost or meet a limit. Its solution is the ray. */
export function steepestRay(problem: Problem): Problem {
  const { variableCount, rowCount, linear, lower, upper, cones } = problem;
  const hessian = Array.from({ length: variableCount }, (): Row => []);
  forEachHessianEntry(problem, (i, j, value) => {
    hessian[i].push([j, value]);
    if (i !== j) hessian[j].push([i, value]);
  });
  const rows = [...rowsOf(problem.rows, rowCount), ...hessian];
  const atOrigin = (limits: ArrayLike<number>, count: number, length: number = count): Float64Array =>
    Float64Array.from({ length }, (_, i) => (i < count && !Number.isFinite(limits[i]) ? limits[i] : 0));
  return {
    ...{ variableCount, rowCount: rows.length, quadratic: new Float64Array(variableCount).fill(1), linear },
    rows: fromRows(rows),
    rowLower: atOrigin(problem.rowLower, rowCount, rows.length),
    rowUpper: atOrigin(problem.rowUpper, rowCount, rows.length),
    lower: lower && atOrigin(lower, variableCount),
    upper: upper && atOrigin(upper, variableCount),
    cones: cones && { ...cones, offset: new Float64Array(coneRowCount(cones)) },
  };
}
