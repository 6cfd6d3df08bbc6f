import * as z from 'zod';
import { InputError } from '../input/errors.js';
import { numbers } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { rowSpace } from '../math/decompose.js';
import { type Matrix, zeros } from '../math/matrix.js';
import { type MatrixLike, checkCount, readMatrix } from '../math/read.js';

/** The nominal model in continuous time: dX = (A X + B U) dt + noise dW, at the position `position * X`. */
export interface SystemDescription {
  A: MatrixLike;
  B: MatrixLike;
  /** One column per independent Brownian motion. None by default. */
  noise?: MatrixLike;
  position: MatrixLike;
}

export const systemSchema = z.strictObject({
  A: numbers<MatrixLike>(2, 'Drift matrix in continuous time, n x n.'),
  B: numbers<MatrixLike>(2, 'Input matrix, n x m.'),
  noise: numbers<MatrixLike>(2, 'Diffusion matrix of n rows, one column per Brownian motion.').optional(),
  position: numbers<MatrixLike>(2, 'Maps the state to the position, d x n.'),
}) satisfies z.ZodType<SystemDescription>;

export interface LinearSystem {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly noise: Matrix;
  readonly position: Matrix;
  readonly stateCount: number;
  readonly inputCount: number;
  /** Of the position. */
  readonly dimension: number;
}

/** Reads a description that has passed `systemSchema`, and checks its entries and sizes. */
export function readSystem(description: SystemDescription, field: string): LinearSystem {
  const A = readMatrix(description.A, `${field}.A`);
  const [stateCount, columns] = A.shape;
  if (stateCount !== columns) throw new InputError(`${field}.A`, `a ${stateCount} x ${columns} matrix`, 'a square one');
  checkCount(stateCount, LIMITS.states, `${field}.A`, 'states');
  const B = readMatrix(description.B, `${field}.B`, stateCount);
  checkCount(B.shape[1], LIMITS.inputs, `${field}.B`, 'inputs');
  const noise =
    description.noise === undefined
      ? zeros(stateCount, 1)
      : readMatrix(description.noise, `${field}.noise`, stateCount);
  checkCount(noise.shape[1], LIMITS.states, `${field}.noise`, 'columns');
  const position = readMatrix(description.position, `${field}.position`, undefined, stateCount);
  checkCount(position.shape[0], LIMITS.positionDimensions, `${field}.position`, 'dimensions');
  if (rowSpace(position).length < position.shape[0]) {
    throw new InputError(`${field}.position`, 'rows that are zero or depend on each other', 'independent rows');
  }
  return { A, B, noise, position, stateCount, inputCount: B.shape[1], dimension: position.shape[0] };
}
