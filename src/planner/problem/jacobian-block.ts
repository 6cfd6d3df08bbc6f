import { dot } from '../../math/vector.js';

/** Derivatives by the corrections, in rising column order. */
export interface SparseRow {
  readonly columns: readonly number[];
  readonly values: readonly number[];
}

/**
 * The derivatives of up to three neighbouring entries of a path, such as a position, on the columns that any of them
 * has. Most rows of a subproblem combine one block, and can then be written in a single pass.
 */
export class JacobianBlock {
  static readonly LARGEST = 3;
  readonly columns: Int32Array;
  private readonly parts: Float64Array[];
  /** The parts' products with each other. */
  private readonly products: Float64Array;

  constructor(rows: readonly SparseRow[]) {
    this.columns = Int32Array.from(new Set(rows.flatMap(({ columns }) => columns))).sort();
    this.parts = rows.map(({ columns, values }) => {
      const byColumn = new Map(columns.map((column, i) => [column, values[i]]));
      return Float64Array.from(this.columns, (column) => byColumn.get(column) ?? 0);
    });
    this.products = Float64Array.from(this.parts.flatMap((first) => this.parts.map((second) => dot(first, second))));
  }

  /** The squared length of the combination with `factors[from...]`. It is inexact where the parts nearly cancel. */
  square(factors: Float64Array, from: number): number {
    const { products } = this;
    const size = this.parts.length;
    let square = 0;
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++) square += factors[from + i] * factors[from + j] * products[at++];
    }
    return square;
  }

  /** Writes that combination, times `scale`, into a sparse matrix at `to`. Returns where it ends. */
  write(
    factors: Float64Array,
    from: number,
    scale: number,
    matrix: { columns: Int32Array; values: Float64Array },
    to: number,
  ): number {
    const { columns, parts } = this;
    const { columns: toColumns, values } = matrix;
    const { length } = columns;
    const first = parts[0];
    const second = parts[parts.length > 1 ? 1 : 0];
    const a = scale * factors[from];
    const b = parts.length > 1 ? scale * factors[from + 1] : 0;
    for (let i = 0; i < length; i++) {
      toColumns[to + i] = columns[i];
      values[to + i] = a * first[i] + b * second[i];
    }
    if (parts.length > 2) {
      const third = parts[2];
      const c = scale * factors[from + 2];
      for (let i = 0; i < length; i++) values[to + i] += c * third[i];
    }
    return to + length;
  }
}
