import { InputError } from '../input/errors.js';
import { numbers } from '../input/fields.js';
import { parse } from '../input/schema.js';
import { toNested } from '../math/matrix.js';
import type { MatrixLike } from '../math/read.js';
import { riccatiGain, solveRiccati } from '../math/riccati.js';
import { readWeight } from '../math/weights.js';
import { designSchema, sampleSystem } from '../model/design.js';
import { type SystemDescription, readSystem } from '../model/system.js';

/** Weights are square matrices, their diagonals as lists, or one number for the whole diagonal. */
export interface LqrOptions {
  system: SystemDescription;
  samplePeriod: number;
  Q: MatrixLike;
  R: MatrixLike;
}

const lqrSchema = designSchema.pick({ system: true, samplePeriod: true }).extend({
  Q: numbers<MatrixLike>(2, 'State weight, or its diagonal.'),
  R: numbers<MatrixLike>(2, 'Input weight, or its diagonal.'),
});

/** The gain K for which u = K x, held over each sample period, minimizes the sum of x' Q x + u' R u. Note the sign. */
export function lqr(options: LqrOptions): number[][] {
  const checked = parse(lqrSchema, options, '');
  const system = readSystem(checked.system, 'system');
  const Q = readWeight(checked.Q, 'Q', system.stateCount, 'semidefinite');
  const R = readWeight(checked.R, 'R', system.inputCount, 'definite');
  const { A, B } = sampleSystem(system, checked.samplePeriod, 'samplePeriod');
  const costToGo = solveRiccati(A, B, Q, R);
  if (!costToGo) {
    const expected = 'an input that reaches, and a Q that weighs, every mode that does not decay by itself';
    throw new InputError('system', 'no optimal gain that stabilizes it', expected);
  }
  return toNested(riccatiGain(A, B, R, costToGo));
}
