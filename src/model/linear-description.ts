import * as z from 'zod';
import { InputError, isList } from '../input/errors.js';
import { isNdArray, numbers, oneOrMany } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { rowSpace } from '../math/decompose.js';
import { type MatrixLike, type VectorLike, checkCount, readMatrix, readVector } from '../math/read.js';
import type { LinearModel } from './linear-dynamics.js';
import { noiseSchema, readNoise, stateIndices } from './states.js';

/** Stages x states^2, in a model that varies by stage. Each stage is discretized on its own. */
const MOST_STAGE_ENTRIES = 250_000;

/** One for all stages, or a list with one for each. */
type ByStage<Value> = Value | readonly Value[];

/** dX = (A X + B U + offset) dt + noise dW, at the position `position * X`. */
export interface LinearDescription {
  A: ByStage<MatrixLike>;
  B: ByStage<MatrixLike>;
  offset?: ByStage<VectorLike>;
  /** One column per independent Brownian motion. None by default. */
  noise?: MatrixLike;
  position: MatrixLike;
  /** The next stage's state is A X + B U + offset + noise W, for a standard normal W. */
  discrete?: boolean;
  /** The indices of the states whose errors are taken the short way round. */
  angles?: readonly number[] | number;
}

export const linearSchema = z.strictObject({
  A: numbers<ByStage<MatrixLike>>(3, 'Drift matrix, n x n, or one for each stage.'),
  B: numbers<ByStage<MatrixLike>>(3, 'Input matrix, n x m, or one for each stage.'),
  offset: numbers<ByStage<VectorLike>>(2, 'Constant term, n entries, or one for each stage.').optional(),
  noise: noiseSchema.optional(),
  position: numbers<MatrixLike>(2, 'Maps the state to the position, d x n.'),
  discrete: z.boolean().optional(),
  angles: oneOrMany(z.int().min(0), LIMITS.states).optional(),
}) satisfies z.ZodType<LinearDescription>;

/** The lengths of nested lists, along their first entries. */
function shapeOf(value: unknown, mostAxes: number = 3): number[] {
  if (isNdArray(value)) return value.shape;
  return isList(value) && mostAxes > 0 ? [value.length, ...shapeOf(value[0], mostAxes - 1)] : [];
}

/** Entry `index` along the first axis of a list or an `ndarray`. */
function entryOf(value: unknown, index: number): unknown {
  if (!isNdArray(value)) return (value as ArrayLike<unknown>)[index];
  const get = (...rest: number[]): unknown => value.get(index, ...rest);
  return { shape: value.shape.slice(1), stride: [], get };
}

/** Reads a description that has passed `linearSchema`. What varies by stage must have `horizon` entries, if it is given. */
export function readLinearModel(description: LinearDescription, field: string, horizon?: number): LinearModel {
  let stageCount = horizon;
  const byStage = (key: 'A' | 'B' | 'offset', varies: boolean): { value: unknown; at: string }[] => {
    const [value, at] = [description[key], `${field}.${key}`];
    if (!varies) return [{ value, at }];
    const [count] = shapeOf(value);
    checkCount(count, LIMITS.horizon, at, 'stages');
    if (count !== 1) stageCount ??= count || 1;
    if (count !== 1 && count !== stageCount) {
      throw new InputError(at, `${count} stages`, `one for all stages, or one for each of the ${stageCount}`);
    }
    return Array.from({ length: count }, (_, i) => ({ value: entryOf(value, i), at: `${at}[${i}]` }));
  };

  const drifts = byStage('A', shapeOf(description.A).length === 3);
  const [n, columns] = readMatrix(drifts[0].value, drifts[0].at).shape;
  if (n !== columns) throw new InputError(drifts[0].at, `a ${n} x ${columns} matrix`, 'a square one');
  checkCount(n, LIMITS.states, drifts[0].at, 'states');
  const gains = byStage('B', shapeOf(description.B).length === 3);
  const m = readMatrix(gains[0].value, gains[0].at, n).shape[1];
  checkCount(m, LIMITS.inputs, gains[0].at, 'inputs');
  const offsets = byStage('offset', shapeOf(description.offset)[1] === n);
  const count = Math.max(drifts.length, gains.length, offsets.length);
  checkCount(count * n * n, MOST_STAGE_ENTRIES, field, 'entries (stages x states^2)');
  const A = drifts.map(({ value, at }) => readMatrix(value, at, n, n));
  const B = gains.map(({ value, at }) => readMatrix(value, at, n, m));
  const offset = offsets.map(({ value, at }) =>
    readVector(description.offset === undefined ? new Float64Array(n) : value, at, n),
  );

  const noise = readNoise(description.noise, `${field}.noise`, n);
  const position = readMatrix(description.position, `${field}.position`, undefined, n);
  checkCount(position.shape[0], LIMITS.positionDimensions, `${field}.position`, 'dimensions');
  if (rowSpace(position).length < position.shape[0]) {
    throw new InputError(`${field}.position`, 'rows that are zero or depend on each other', 'independent rows');
  }
  return {
    stages: Array.from({ length: count }, (_, i) => ({
      A: A[i] ?? A[0],
      B: B[i] ?? B[0],
      offset: offset[i] ?? offset[0],
    })),
    noise,
    position,
    angles: stateIndices({ stateCount: n }, description.angles, `${field}.angles`),
    isDiscrete: description.discrete ?? false,
  };
}
