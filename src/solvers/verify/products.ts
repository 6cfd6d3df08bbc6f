import { withRoom } from '../../math/vector.js';
import type { Problem, SparseMatrix } from '../problem.js';
import { isSparse } from '../sparse.js';

/** A vector of sums, each with the sum of its terms' sizes, against which cancellation and rounding are judged. */
export class Sums {
  values = new Float64Array(0);
  sizes = new Float64Array(0);

  clear(length: number): this {
    this.values = withRoom(this.values, length).fill(0, 0, length);
    this.sizes = withRoom(this.sizes, length).fill(0, 0, length);
    return this;
  }

  add(at: number, term: number): void {
    this.values[at] += term;
    this.sizes[at] += Math.abs(term);
  }

  addList(list: ArrayLike<number> | undefined, length: number): this {
    for (let i = 0; list !== undefined && i < length; i++) this.add(i, list[i]);
    return this;
  }

  addProduct({ starts, columns, values }: SparseMatrix, rowCount: number, x: Float64Array): this {
    for (let i = 0; i < rowCount; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) this.add(i, values[k] * x[columns[k]]);
    }
    return this;
  }

  addTransposed({ starts, columns, values }: SparseMatrix, y: Float64Array, sign: number = 1): this {
    for (let i = 0; i < y.length; i++) {
      for (let k = starts[i]; y[i] !== 0 && k < starts[i + 1]; k++) this.add(columns[k], sign * values[k] * y[i]);
    }
    return this;
  }

  addHessian(quadratic: Problem['quadratic'], x: Float64Array): this {
    for (let i = 0; quadratic !== undefined && i < x.length; i++) {
      if (!isSparse(quadratic)) {
        this.add(i, quadratic[i] * x[i]);
        continue;
      }
      const { starts, columns, values } = quadratic;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        this.add(i, values[k] * x[columns[k]]);
        if (columns[k] !== i) this.add(columns[k], values[k] * x[i]);
      }
    }
    return this;
  }
}

/** The limit that a dual of this sign presses on. */
export function limitUnder(dual: number, lower: number = -Infinity, upper: number = Infinity): number {
  return dual > 0 ? upper : dual < 0 ? lower : 0;
}

/** How far a vector lies outside its second-order cones, as a share of `floor` plus its terms' sizes. */
export function coneExcess(sizes: readonly number[], values: Float64Array, terms: Float64Array, floor: number): number {
  let [worst, first] = [0, 0];
  for (const size of sizes) {
    let [squares, scale] = [0, floor + Math.abs(terms[first])];
    for (let i = first + 1; i < first + size; i++) {
      squares += values[i] ** 2;
      scale += Math.abs(terms[i]);
    }
    const excess = Math.sqrt(squares) - values[first];
    if (!(excess <= 0)) worst = Math.max(worst, excess / scale);
    first += size;
  }
  return worst;
}
