import { withRoom } from '../../math/vector.js';
import { JacobianBlock } from '../problem/jacobian-block.js';
import type { Path } from '../request/layout.js';
import type { Program, Rows } from '../problem/program.js';
import type { Prediction } from '../problem/prediction.js';

/** A row this much smaller than its entries' reach is rounding error: no input moves it. */
const NEGLIGIBLE = 1e-13;
/** A row this much smaller may be one whose terms cancel, so each of its entries is looked at. */
const SMALL = 1e-4;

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
  private readonly dense: Float64Array;

  constructor(
    private readonly prediction: Prediction,
    private readonly correctionCount: number,
  ) {
    this.dense = new Float64Array(correctionCount);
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
    let isRun = true;
    let middle = first;
    for (; middle < end && columns[middle] < pathSize; middle++) {
      constant += factors[middle] * free[columns[middle]];
      reach += Math.abs(factors[middle]) * prediction.reach(columns[middle]);
      isRun &&= columns[middle] - columns[first] === middle - first;
    }
    let square = 0;
    for (let at = middle; at < end; at++) square += (factors[at] * variables[columns[at] - pathSize].unit) ** 2;

    const start = this.starts[this.count];
    this.makeRoom(start + correctionCount + end - middle);
    const size = middle - first;
    const block =
      isRun && size > 0 && size <= JacobianBlock.LARGEST ? prediction.block(columns[first], size) : undefined;
    const blockSquare = block ? block.square(factors, first) : 0;
    let length: number;
    let to: number;
    if (block && blockSquare > (SMALL * reach) ** 2) {
      length = Math.sqrt(square + blockSquare);
      to = block.write(factors, first, 1 / length, this, start);
    } else {
      to = this.writeSum(rows, first, middle, NEGLIGIBLE * reach, start);
      for (let at = start; at < to; at++) square += this.values[at] ** 2;
      length = Math.sqrt(square);
      for (let at = start; at < to; at++) this.values[at] /= length;
    }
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
    const { dense } = this;
    let start = dense.length;
    let width = 0;
    for (let at = first; at < end; at++) {
      const factor = rows.values[at];
      const { columns, values } = this.prediction.row(rows.columns[at]);
      if (columns.length === 0) continue;
      for (let i = 0; i < columns.length; i++) dense[columns[i]] += factor * values[i];
      start = Math.min(start, columns[0]);
      width = Math.max(width, columns[columns.length - 1] + 1);
    }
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
