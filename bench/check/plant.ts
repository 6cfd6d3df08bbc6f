import { Matrix } from 'ml-matrix';
import { type Model, type Rows, dot } from './problem.js';

const TAYLOR_TERMS = 18;

function exponential(matrix: Matrix): Matrix {
  const squarings = Math.max(0, Math.ceil(Math.log2(2 * matrix.norm('frobenius'))));
  const small = Matrix.div(matrix, 2 ** squarings);
  let term = Matrix.eye(matrix.rows);
  let sum = Matrix.eye(matrix.rows);
  for (let k = 1; k <= TAYLOR_TERMS; k++) {
    term = term.mmul(small).div(k);
    sum.add(term);
  }
  for (let i = 0; i < squarings; i++) sum = sum.mmul(sum);
  return sum;
}

/** The mean's motion over one stage, with the input held. */
export class Plant {
  readonly A: Rows;
  readonly B: Rows;

  constructor({ system, dt }: Model) {
    const states = system.A.length;
    const size = states + system.B[0].length;
    const joint = Matrix.zeros(size, size).setSubMatrix(system.A, 0, 0).setSubMatrix(system.B, 0, states);
    const flow = exponential(joint.mul(dt)).to2DArray().slice(0, states);
    this.A = flow.map((row) => row.slice(0, states));
    this.B = flow.map((row) => row.slice(states));
  }

  next(state: readonly number[], input: readonly number[]): number[] {
    return this.A.map((row, i) => dot(row, state) + dot(this.B[i], input));
  }
}
