import { withRoom } from '../math/vector.js';
import type { Path } from './layout.js';
import type { Program, Rows } from './program.js';
import type { Response } from './response.js';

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
  private readonly dense: Float64Array;

  constructor(
    private readonly response: Response,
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

  /** Appends a row, and returns its length, which is 0 if nothing moves it. */
  append(rows: Rows, row: number, { pathSize, variables }: Program, free: Path): number {
    const { dense, response, correctionCount } = this;
    const first = rows.starts[row];
    const end = rows.starts[row + 1];
    let constant = 0;
    let reach = 0;
    let start = correctionCount;
    let width = 0;
    for (let at = first; at < end; at++) {
      const entry = rows.columns[at];
      if (entry >= pathSize) continue;
      const factor = rows.values[at];
      const { columns, values } = response.row(entry);
      const { length } = columns;
      for (let i = 0; i < length; i++) dense[columns[i]] += factor * values[i];
      if (length > 0) {
        start = Math.min(start, columns[0]);
        width = Math.max(width, columns[length - 1] + 1);
      }
      constant += factor * free[entry];
      reach += Math.abs(factor) * response.reach(entry);
    }
    let to = this.starts[this.count];
    if (to + width + end - first > this.values.length) {
      this.columns = withRoom(this.columns, to + width + end - first);
      this.values = withRoom(this.values, this.columns.length);
    }
    const { columns, values } = this;
    const negligible = NEGLIGIBLE * reach;
    let square = 0;
    for (let i = start; i < width; i++) {
      const value = dense[i];
      dense[i] = 0;
      if (Math.abs(value) <= negligible) continue;
      columns[to] = i;
      values[to++] = value;
      square += value * value;
    }
    for (let at = first; at < end; at++) {
      const variable = rows.columns[at] - pathSize;
      if (variable < 0 || rows.values[at] === 0) continue;
      const value = rows.values[at] * variables[variable].unit;
      columns[to] = correctionCount + variable;
      values[to++] = value;
      square += value * value;
    }
    this.origins[this.count] = row;
    this.constants[this.count] = constant;
    this.lengths[this.count] = Math.sqrt(square);
    this.starts[++this.count] = to;
    return Math.sqrt(square);
  }

  /** Divides a row by a length, which becomes the one on record. */
  divide(row: number, length: number): void {
    const { values } = this;
    const factor = 1 / length;
    for (let at = this.starts[row], end = this.starts[row + 1]; at < end; at++) values[at] *= factor;
    this.lengths[row] = length;
  }
}
