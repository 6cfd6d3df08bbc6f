import type { NamedProgram } from '../problem/program.js';

export type Triplet = [row: number, column: number, value: number];

/** Compressed sparse rows: row i holds the entries `starts[i]` to `starts[i + 1] - 1`, in rising column order. */
interface SparseLists {
  starts: number[];
  columns: number[];
  values: number[];
}

/** rowLower <= rows * x <= rowUpper and lower <= x <= upper. With a cost added, it is a `Problem` for the solvers. */
export interface NamedConstraints {
  variableCount: number;
  rowCount: number;
  variableNames: string[];
  rowNames: string[];
  rows: SparseLists;
  rowLower: number[];
  rowUpper: number[];
  lower: number[];
  upper: number[];
}

/** Entries at the same place add up. */
export function toSparse(triplets: readonly Triplet[], rowCount: number): SparseLists {
  const rows = Array.from({ length: rowCount }, () => new Map<number, number>());
  for (const [row, column, value] of triplets) rows[row].set(column, (rows[row].get(column) ?? 0) + value);
  const matrix: SparseLists = { starts: [0], columns: [], values: [] };
  for (const row of rows) {
    for (const [column, value] of [...row].sort(([first], [second]) => first - second)) {
      matrix.columns.push(column);
      matrix.values.push(value);
    }
    matrix.starts.push(matrix.columns.length);
  }
  return matrix;
}

/** A program's constraints, without the path's entries that have no name. `columnOf` maps its columns to the result's. */
export function namedProblem({ rows, names, variables, pathSize }: NamedProgram): {
  problem: NamedConstraints;
  columnOf: number[];
} {
  variables.forEach((_, i) => (names.columns[pathSize + i] ??= `cost_${i}`));
  const columnOf: number[] = [];
  const variableNames: string[] = [];
  const lower: number[] = [];
  names.columns.forEach((name, column) => {
    columnOf[column] = variableNames.push(name) - 1;
    lower.push(variables[column - pathSize]?.isPositive ? 0 : -Infinity);
  });
  const triplets: Triplet[] = [];
  for (let row = 0; row < rows.count; row++) {
    for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
      triplets.push([row, columnOf[rows.columns[at]], rows.values[at]]);
    }
  }
  const problem = {
    variableCount: variableNames.length,
    rowCount: rows.count,
    variableNames,
    rowNames: Array.from({ length: rows.count }, (_, row) => names.rows[row] ?? `define_cost_${row}`),
    rows: toSparse(triplets, rows.count),
    rowLower: Array.from(rows.lower.subarray(0, rows.count)),
    rowUpper: Array.from(rows.upper.subarray(0, rows.count)),
    lower,
    upper: lower.map(() => Infinity),
  };
  return { problem, columnOf };
}
