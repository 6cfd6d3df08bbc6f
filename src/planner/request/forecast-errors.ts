import { InputError, describe, isList } from '../../input/errors.js';
import { isNdArray } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { checkCount } from '../../math/read.js';
import { Scatter } from '../../risk/scatter.js';
import { type SamplesLike, checkSampleCount, readSamples } from './read-samples.js';

/** A predictor's errors, checked and copied. Any number of obstacles, calls and planners may share them. */
export class ForecastErrors {
  constructor(
    /** stages x count x dimension. Planners keep an index of them, so they must not change. */
    readonly values: Readonly<Float64Array>,
    readonly stages: number,
    readonly count: number,
    readonly dimension: number,
  ) {}
}

/** The stages and the dimension. */
function sizeOf(errors: unknown, field: string): [number, number] {
  if (isNdArray(errors) && errors.shape.length === 3) return [errors.shape[0], errors.shape[2]];
  const point: unknown = Array.isArray(errors) && isList(errors[0]) ? errors[0][0] : undefined;
  if (isList(point)) return [(errors as unknown[]).length, point.length];
  throw new InputError(field, describe(errors), 'K x N x d numbers, as nested lists or an ndarray');
}

/** Checks and copies K x N x d errors of a forecast at stages 1 to K, for obstacles of the form `{ path, errors }`. */
export function createErrors(errors: SamplesLike): ForecastErrors {
  const field = 'errors';
  const [stages, dimension] = sizeOf(errors, field);
  if (stages * dimension === 0) throw new InputError(field, 'no numbers', 'K x N x d of them');
  checkCount(stages, LIMITS.horizon, field, 'stages');
  checkCount(dimension, LIMITS.positionDimensions, field, 'dimensions');
  const scatter = new Scatter(stages, dimension);
  readSamples(errors, field, scatter, (count) => {
    checkSampleCount(count, stages * count * dimension, field);
    scatter.prepare(count, new Float64Array(stages * count * dimension));
  });
  return new ForecastErrors(scatter.points, stages, scatter.count, dimension);
}
