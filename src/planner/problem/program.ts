import { withRoom } from '../../math/vector.js';
import type { LinearForm } from '../request/linear-form.js';

/** A dual that tells an active-set solver that a row is active, without misleading a first-order one. */
export const ACTIVE_GUESS = 1e-12;

/** Sparse rows that are written one term at a time. */
export class Rows {
  count = 0;
  starts = new Int32Array(17);
  columns = new Int32Array(64);
  values = new Float64Array(64);
  lower = new Float64Array(16);
  upper = new Float64Array(16);
  /** The cost saved per unit of loosening, positive at an upper limit: a guess before a solve, and the result after. */
  duals = new Float64Array(16);
  /** The duals from before the last `clear`, for the guesses. */
  lastDuals = new Float64Array(16);
  private length = 0;

  clear(): void {
    const spare = withRoom(this.lastDuals, this.duals.length);
    this.lastDuals = this.duals;
    this.duals = spare;
    this.count = this.length = 0;
  }

  /** A row's entries of the path must come first, and then its variables in rising order. */
  term(column: number, value: number): this {
    if (this.length === this.columns.length) {
      this.columns = withRoom(this.columns, this.length + 1);
      this.values = withRoom(this.values, this.length + 1);
    }
    this.columns[this.length] = column;
    this.values[this.length++] = value;
    return this;
  }

  form({ entries, factors }: LinearForm, scale: number = 1): this {
    for (let i = 0; i < entries.length; i++) this.term(entries[i], scale * factors[i]);
    return this;
  }

  /** Closes the row, and returns its index. */
  end(lower: number, upper: number, dual: number = 0): number {
    const row = this.count++;
    if (row === this.lower.length) {
      this.lower = withRoom(this.lower, row + 1);
      this.upper = withRoom(this.upper, row + 1);
      this.duals = withRoom(this.duals, row + 1);
      this.starts = withRoom(this.starts, this.lower.length + 1);
    }
    this.starts[row + 1] = this.length;
    this.lower[row] = lower;
    this.upper[row] = upper;
    this.duals[row] = dual;
    return row;
  }

  /** Adds the rows' gradients by the first `gradient.length` columns, times their duals. */
  addDualGradient(gradient: Float64Array, scale: number, first: number = 0): void {
    for (let row = first; row < this.count; row++) {
      for (let at = this.starts[row]; at < this.starts[row + 1]; at++) {
        if (this.columns[at] < gradient.length) gradient[this.columns[at]] += scale * this.duals[row] * this.values[at];
      }
    }
  }
}

/** A variable beside the path's entries. */
export interface Variable {
  /** How far it moves for about one unit of correction. */
  readonly unit: number;
  /** Whether it costs (value / unit)^2. */
  readonly isSquared: boolean;
  /** Its linear cost. */
  readonly price: number;
  readonly isPositive: boolean;
}

export function freeVariable(unit: number): Variable {
  return { unit, isSquared: false, price: 0, isPositive: false };
}

/** Indexed by column and by row. */
interface Names {
  columns: string[];
  rows: string[];
}

/**
 * A convex subproblem in the problem's own units. Its first columns are a path's entries, which the dynamics tie
 * together and the tracking cost weighs; the rest are `variables`.
 */
export class Program {
  readonly rows = new Rows();
  /** In blocks of `coneSizes`. With y = row - lower, a block's first y is at least the norm of its others. */
  readonly coneRows = new Rows();
  readonly coneSizes: number[] = [];
  readonly variables: Variable[] = [];
  /** The variables' values after a solve. */
  solution = new Float64Array(0);
  readonly names?: Names;

  constructor(readonly pathSize: number) {}

  clear(): void {
    this.rows.clear();
    this.coneRows.clear();
    if (this.coneSizes.length > 0) this.coneSizes.length = 0;
    if (this.variables.length > 0) this.variables.length = 0;
  }

  /** Returns the variable's column. */
  add(variable: Variable): number {
    return this.pathSize + this.variables.push(variable) - 1;
  }

  valueOf(column: number): number {
    return this.solution[column - this.pathSize];
  }
}

/** A program that leaves the planner, for people to read. */
export class NamedProgram extends Program {
  override readonly names: Names = { columns: [], rows: [] };
}
