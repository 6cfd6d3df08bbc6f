import { withRoom } from '../../math/vector.js';
import type { Path } from '../request/layout.js';
import type { Program, Rows } from '../problem/program.js';
import type { JacobianRow, Prediction } from '../problem/prediction.js';

/** A row this much smaller than its entries' reach is rounding error: no input moves it. */
const NEGLIGIBLE = 1e-13;

/** A program's rows with the path eliminated: on the corrections, and then the variables in their units. */
export class CondensedRows {
  count = 0;
  starts = new Int32Array(17);
  columns = new Int32Array(256);
  values = new Float64Array(256);
  /** Per row: its index in the program, its value on the free path, and its Euclidean length. */
  origins = new Int32Array(16);
  constants = new Float64Array(16);
  lengths = new Float64Array(16);
  private readonly sum: JacobianRow;

  constructor(
    private readonly prediction: Prediction,
    private readonly correctionCount: number,
  ) {
    this.sum = { values: new Float64Array(correctionCount), first: 0, end: 0 };
  }

  clear(capacity: number): void {
    this.count = 0;
    if (capacity <= this.origins.length) return;
    this.origins = withRoom(this.origins, capacity);
    this.constants = withRoom(this.constants, capacity);
    this.lengths = withRoom(this.lengths, capacity);
    this.starts = withRoom(this.starts, this.origins.length + 1);
  }

  /** Appends a row, divided by its length. Returns that length, which is 0 if nothing moves the row. */
  append(rows: Rows, row: number, { pathSize, variables }: Program, free: Path): number {
    const { prediction, correctionCount } = this;
    const { columns, values: factors } = rows;
    const first = rows.starts[row];
    const end = rows.starts[row + 1];
    let constant = 0;
    let reach = 0;
    let middle = first;
    for (; middle < end && columns[middle] < pathSize; middle++) {
      constant += factors[middle] * free[columns[middle]];
      reach += Math.abs(factors[middle]) * prediction.reach(columns[middle]);
    }
    let square = 0;
    for (let at = middle; at < end; at++) square += (factors[at] * variables[columns[at] - pathSize].unit) ** 2;

    const start = this.starts[this.count];
    this.makeRoom(start + correctionCount + end - middle);
    let to = this.writeSum(rows, first, middle, NEGLIGIBLE * reach, start);
    const { values } = this;
    for (let at = start; at < to; at++) square += values[at] * values[at];
    const length = Math.sqrt(square);
    for (let at = start, factor = 1 / length; at < to; at++) values[at] *= factor;
    for (let at = middle; at < end; at++) {
      if (factors[at] === 0) continue;
      const variable = columns[at] - pathSize;
      this.columns[to] = correctionCount + variable;
      this.values[to++] = (factors[at] * variables[variable].unit) / length;
    }
    this.origins[this.count] = row;
    this.constants[this.count] = constant;
    this.lengths[this.count] = length;
    this.starts[++this.count] = to;
    return length;
  }

  /** Makes a row one that was divided by `length` in place of its own. */
  rescale(row: number, length: number): void {
    const factor = this.lengths[row] / length;
    for (let at = this.starts[row], end = this.starts[row + 1]; at < end; at++) this.values[at] *= factor;
    this.lengths[row] = length;
  }

  private makeRoom(entries: number): void {
    if (entries <= this.values.length) return;
    this.columns = withRoom(this.columns, entries);
    this.values = withRoom(this.values, this.columns.length);
  }

  /** Writes the sum of the terms from `first` up to `end` at `to`, and returns where it ends. */
  private writeSum(rows: Rows, first: number, end: number, negligible: number, to: number): number {
    this.prediction.differentiate(rows, first, end, this.sum);
    const { values: dense, first: start, end: width } = this.sum;
    const { columns, values } = this;
    for (let i = start; i < width; i++) {
      const value = dense[i];
      dense[i] = 0;
      if (Math.abs(value) <= negligible) continue;
      columns[to] = i;
      values[to++] = value;
    }
    return to;
  }
}
