import type { ModelData, Solution } from 'highs';
import { type Columns, byColumns } from '../columns.js';
import { type Constraint, forEachCoefficient, listRows } from '../constraints.js';
import type { Task } from '../engine.js';
import type { SolveResult } from '../problem.js';
import { forEachHessianEntry } from '../sparse.js';

/** Added to a QP's Hessian by HiGHS. This is its own default: with less, it cycles on many singular ones. */
export const REGULARIZATION = 1e-7;

/** HiGHS sees the variables times `zoom * stretch`, the rows times `zoom`, and the objective times `zoom` squared. */
export interface Scaling {
  zoom: number;
  stretch: number;
}

function scaled(length: number, list: ArrayLike<number> | undefined, otherwise: number, factor: number): Float64Array {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = factor * (list?.[i] ?? otherwise);
  return result;
}

/** A problem as HiGHS takes it. */
export class HighsForm {
  readonly data: ModelData;
  readonly matrix: Columns;
  /** The lower triangle. */
  readonly hessian: Columns;
  private readonly rows: Constraint[];

  constructor(
    task: Task,
    readonly scaling: Scaling,
    /** The point towards which HiGHS's regularization pulls. */
    centre?: Float64Array,
  ) {
    const { problem } = task;
    const { zoom, stretch } = scaling;
    const rows = (this.rows = listRows(task));
    const [numCols, numRows] = [problem.variableCount, rows.length];
    const matrix = (this.matrix = byColumns(numCols, (visit) =>
      forEachCoefficient(problem, rows, (row, column, value) => visit(row, column, value / stretch)),
    ));
    const hessian = (this.hessian = byColumns(numCols, (visit) =>
      forEachHessianEntry(problem, (row, column, value) => value !== 0 && visit(column, row, value / stretch ** 2)),
    ));
    const isLinear = hessian.values.length === 0;
    const colCost = scaled(numCols, problem.linear, 0, zoom / stretch);
    centre?.forEach((value, j) => (colCost[j] -= REGULARIZATION * zoom * stretch * value));
    this.data = {
      numCols,
      numRows,
      colCost,
      colLower: scaled(numCols, problem.lower, -Infinity, zoom * stretch),
      colUpper: scaled(numCols, problem.upper, Infinity, zoom * stretch),
      rowLower: rows.map(({ lower }) => zoom * lower),
      rowUpper: rows.map(({ upper }) => zoom * upper),
      matrix: { format: 'csc', numCols, numRows, ...matrix, indices: matrix.rows },
      hessian: isLinear ? undefined : { format: 'triangular', dimension: numCols, ...hessian, indices: hessian.rows },
    };
  }

  /** A point in HiGHS's units. */
  valuesOf(x: Float64Array): Float64Array {
    return scaled(x.length, x, 0, this.scaling.zoom * this.scaling.stretch);
  }

  writeDualRay(ray: ArrayLike<number> | undefined, result: SolveResult): void {
    this.rows.forEach(({ index }, i) => (result.rowDuals[index] = 0 - (ray?.[i] ?? 0)));
  }

  /** HiGHS counts a dual as positive at a lower limit, so the signs turn. */
  writeResult({ colValue, colDual, rowDual }: Solution, result: SolveResult): void {
    const { zoom, stretch } = this.scaling;
    colValue.forEach((value, j) => (result.x[j] = value / (zoom * stretch)));
    colDual.forEach((dual, j) => (result.boundDuals[j] = 0 - (dual * stretch) / zoom));
    result.rowDuals.fill(0);
    this.rows.forEach(({ index }, i) => (result.rowDuals[index] = 0 - rowDual[i] / zoom));
  }
}
