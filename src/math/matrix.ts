/** A contiguous, row-major matrix: entry (i, j) is `data[i * shape[1] + j]`. */
export class Matrix {
  constructor(
    readonly data: Float64Array,
    readonly shape: readonly [rows: number, columns: number],
  ) {}

  get size(): number {
    return this.data.length;
  }

  /** With this, the readers of input take it for an `ndarray`. */
  get stride(): number[] {
    return [this.shape[1], 1];
  }

  get(row: number, column: number): number {
    return this.data[row * this.shape[1] + column];
  }

  set(row: number, column: number, value: number): void {
    this.data[row * this.shape[1] + column] = value;
  }
}

export function zeros(rows: number, columns: number): Matrix {
  return new Matrix(new Float64Array(rows * columns), [rows, columns]);
}

export function diagonal(entries: ArrayLike<number>): Matrix {
  const result = zeros(entries.length, entries.length);
  for (let i = 0; i < entries.length; i++) result.set(i, i, entries[i]);
  return result;
}

export function identity(size: number): Matrix {
  return diagonal(new Float64Array(size).fill(1));
}

export function tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.data[i * columns + j] = entry(i, j);
  return result;
}

export function transpose(matrix: Matrix): Matrix {
  return tabulate(matrix.shape[1], matrix.shape[0], (i, j) => matrix.get(j, i));
}

export function block(matrix: Matrix, row: number, column: number, rows: number, columns: number): Matrix {
  return tabulate(rows, columns, (i, j) => matrix.get(row + i, column + j));
}

/** The entries in the given rows and columns. */
export function select(matrix: Matrix, rows: readonly number[], columns: readonly number[]): Matrix {
  return tabulate(rows.length, columns.length, (i, j) => matrix.get(rows[i], columns[j]));
}

export function setBlock(matrix: Matrix, row: number, column: number, source: Matrix): void {
  for (let i = 0; i < source.shape[0]; i++) matrix.data.set(rowOf(source, i), (row + i) * matrix.shape[1] + column);
}

function combination(first: Matrix, factor: number, second: Matrix): Matrix {
  const data = first.data.slice();
  for (let i = 0; i < data.length; i++) data[i] += factor * second.data[i];
  return new Matrix(data, first.shape);
}

export function add(first: Matrix, second: Matrix): Matrix {
  return combination(first, 1, second);
}

export function subtract(first: Matrix, second: Matrix): Matrix {
  return combination(first, -1, second);
}

export function scale(matrix: Matrix, factor: number): Matrix {
  const data = matrix.data.slice();
  for (let i = 0; i < data.length; i++) data[i] *= factor;
  return new Matrix(data, matrix.shape);
}

export function symmetrize(matrix: Matrix): Matrix {
  return scale(add(matrix, transpose(matrix)), 0.5);
}

function product(left: Matrix, right: Matrix): Matrix {
  const [rows, inner] = left.shape;
  const columns = right.shape[1];
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = left.data[i * inner + k];
      if (factor === 0) continue;
      for (let j = 0; j < columns; j++) result.data[i * columns + j] += factor * right.data[k * columns + j];
    }
  }
  return result;
}

export function multiply(...factors: Matrix[]): Matrix {
  return factors.reduce(product);
}

/** The covariance of `map * x`, for x with the given covariance. */
export function congruence(map: Matrix, covariance: Matrix): Matrix {
  return symmetrize(multiply(map, covariance, transpose(map)));
}

export function largestEntry(matrix: Matrix): number {
  return matrix.data.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
}

export function frobeniusNorm(matrix: Matrix): number {
  return Math.sqrt(matrix.data.reduce((sum, entry) => sum + entry * entry, 0));
}

/** Row `index`, as a view. */
export function rowOf(matrix: Matrix, index: number): Float64Array {
  return matrix.data.subarray(index * matrix.shape[1], (index + 1) * matrix.shape[1]);
}

export function toNested(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.shape[0] }, (_, i) => Array.from(rowOf(matrix, i)));
}

export function fromNested(rows: readonly ArrayLike<number>[]): Matrix {
  const result = zeros(rows.length, rows[0].length);
  rows.forEach((row, i) => result.data.set(row, i * row.length));
  return result;
}
