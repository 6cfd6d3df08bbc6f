import { InputError } from '../input/errors.js';
import { numbers } from '../input/fields.js';
import { parse } from '../input/schema.js';
import { type Matrix, toNested } from '../math/matrix.js';
import { type MatrixLike, type VectorLike, readVector } from '../math/read.js';
import { riccatiGain, solveRiccati } from '../math/riccati.js';
import { readWeight } from '../math/weights.js';
import { type Slopes, designSchema, sampleModel, slopesOf } from '../model/design.js';
import type { SystemDescription } from '../model/system.js';

/** Weights are square matrices, their diagonals as lists, or one number for the whole diagonal. */
export interface LqrOptions {
  system: SystemDescription;
  samplePeriod: number;
  Q: MatrixLike;
  R: MatrixLike;
  /** Where a nonlinear model is linearized. Both are zero by default. */
  state?: VectorLike;
  input?: VectorLike;
}

const lqrSchema = designSchema.pick({ system: true, samplePeriod: true }).extend({
  Q: numbers<MatrixLike>(2, 'State weight, or its diagonal.'),
  R: numbers<MatrixLike>(2, 'Input weight, or its diagonal.'),
  state: numbers<VectorLike>(1, 'The state at which the model is linearized.').optional(),
  input: numbers<VectorLike>(1, 'The input at which the model is linearized.').optional(),
});

/** Undefined when no optimal gain stabilizes the plant. */
export function lqrGain({ A, B }: Slopes, Q: Matrix, R: Matrix): Matrix | undefined {
  const costToGo = solveRiccati(A, B, Q, R);
  return costToGo && riccatiGain(A, B, R, costToGo);
}

/** The gain K for which u = K x, held over each sample period, minimizes the sum of x' Q x + u' R u. Note the sign. */
export function lqr(options: LqrOptions): number[][] {
  const checked = parse(lqrSchema, options, '');
  const model = sampleModel(checked);
  const Q = readWeight(checked.Q, 'Q', model.stateCount, 'semidefinite');
  const R = readWeight(checked.R, 'R', model.inputCount, 'definite');
  const state = checked.state === undefined ? undefined : readVector(checked.state, 'state', model.stateCount);
  const input = checked.input === undefined ? undefined : readVector(checked.input, 'input', model.inputCount);
  const gain = lqrGain(slopesOf(model, 'linearize', state, input), Q, R);
  if (gain) return toNested(gain);
  const where = model.isLinear ? '' : ', at this `state` and `input`';
  const expected = `an input that reaches, and a Q that weighs, every mode that does not decay by itself${where}`;
  throw new InputError('system', 'no optimal gain that stabilizes it', expected);
}
