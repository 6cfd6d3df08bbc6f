import { coneRowCount } from '../check.js';
import type { Problem, SolveResult, SparseMatrix } from '../problem.js';
import { costScale, forEachEntry, forEachHessianEntry, fromRows } from '../sparse.js';
import { EQUILIBRATION_PASSES } from './tuning.js';

/** Scaling by a power of two rounds nothing. */
const powerOfTwo = (factor: number): number => 2 ** Math.round(Math.log2(factor));

/** Ruiz's method: factors for the rows and the variables that bring the largest entry of each to about 1. */
function balance({ rows, rowCount, variableCount }: Problem): [Float64Array, Float64Array] {
  const gains = new Float64Array(rowCount).fill(1);
  const units = new Float64Array(variableCount).fill(1);
  for (let pass = 0; pass < EQUILIBRATION_PASSES; pass++) {
    const [inRow, inColumn] = [new Float64Array(rowCount), new Float64Array(variableCount)];
    gains.forEach((gain, i) =>
      forEachEntry(rows, i, (j, value) => {
        const size = Math.abs(gain * value * units[j]);
        inRow[i] = Math.max(inRow[i], size);
        inColumn[j] = Math.max(inColumn[j], size);
      }),
    );
    inRow.forEach((size, i) => (gains[i] /= Math.sqrt(size) || 1));
    inColumn.forEach((size, j) => (units[j] /= Math.sqrt(size) || 1));
  }
  return [gains.map(powerOfTwo), units.map(powerOfTwo)];
}

function scaled(matrix: SparseMatrix, rowCount: number, factor: (row: number, column: number) => number): SparseMatrix {
  const values = new Float64Array(rowCount === 0 ? 0 : matrix.starts[rowCount]);
  for (let i = 0; i < rowCount; i++) {
    for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) {
      values[k] = matrix.values[k] * factor(i, matrix.columns[k]);
    }
  }
  return { starts: matrix.starts, columns: matrix.columns, values };
}

/** A diagonal becomes a matrix too, so that DAQP does not divide by entries that are nearly zero. */
function hessianOf(problem: Problem): SparseMatrix {
  const rows = Array.from({ length: problem.variableCount }, (): [number, number][] => []);
  forEachHessianEntry(problem, (i, j, value) => rows[i].push([j, value]));
  return fromRows(rows);
}

/** The same problem in other units, in which its rows, its variables and its cost are all of about unit size. */
export class Equilibration {
  readonly problem: Problem;
  private readonly gains: Float64Array;
  private readonly units: Float64Array;
  private readonly price: number;

  constructor(given: Problem) {
    const { variableCount, rowCount, quadratic, linear, lower, upper, cones } = given;
    const [gains, units] = ([this.gains, this.units] = balance(given));
    const costAt = (price: number): Pick<Problem, 'quadratic' | 'linear'> => ({
      quadratic: quadratic && scaled(hessianOf(given), variableCount, (i, j) => price * units[i] * units[j]),
      linear: linear && units.map((unit, j) => price * unit * linear[j]),
    });
    this.price = powerOfTwo(1 / (costScale({ ...given, ...costAt(1) }) || 1));
    this.problem = {
      variableCount,
      rowCount,
      ...costAt(this.price),
      rows: scaled(given.rows, rowCount, (i, j) => gains[i] * units[j]),
      rowLower: gains.map((gain, i) => gain * given.rowLower[i]),
      rowUpper: gains.map((gain, i) => gain * given.rowUpper[i]),
      lower: lower && units.map((unit, j) => lower[j] / unit),
      upper: upper && units.map((unit, j) => upper[j] / unit),
      cones: cones && { ...cones, matrix: scaled(cones.matrix, coneRowCount(cones), (_, j) => units[j]) },
    };
  }

  /** Turns a result's vectors into these units with `power` -1, and back into the given ones with 1. */
  convert({ x, rowDuals, boundDuals, coneDuals }: SolveResult, power: 1 | -1): void {
    const { gains, units, price } = this;
    units.forEach((unit, j) => {
      x[j] *= unit ** power;
      boundDuals[j] /= (price * unit) ** power;
    });
    gains.forEach((gain, i) => (rowDuals[i] *= (gain / price) ** power));
    coneDuals.forEach((_, i) => (coneDuals[i] /= price ** power));
  }
}
