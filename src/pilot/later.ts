// A request as it will stand some time from now: when a delayed input lands, or after an obstacle was last seen.
import { InputError, describe, isList } from '../input/errors.js';
import { isNdArray } from '../input/fields.js';
import { wrapAngle } from '../math/angle.js';
import { type Matrix, tabulate } from '../math/matrix.js';
import { readMatrix, readNonNegative, readVector } from '../math/read.js';
import { addScaled } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { ForecastErrors } from '../planner/request/forecast-errors.js';
import type { Obstacle, Reference } from '../planner/request/request.js';
import { snapshot } from './snapshot.js';
import { STAGE_TOLERANCE } from './tuning.js';

export interface Horizon {
  readonly model: Dynamics;
  readonly dt: number;
  readonly horizon: number;
}

/** Each row becomes the one `stages` further on, along straight lines between the rows and past the last. */
function laterRows(rows: Matrix, stages: number, angles: readonly number[] = []): Matrix {
  const last = rows.shape[0] - 1;
  if (last === 0) return rows;
  return tabulate(rows.shape[0], rows.shape[1], (row, column) => {
    const before = Math.min(Math.floor(row + stages), last - 1);
    const change = rows.get(before + 1, column) - rows.get(before, column);
    return rows.get(before, column) + (row + stages - before) * (angles.includes(column) ? wrapAngle(change) : change);
  });
}

export function laterReference(reference: Reference, seconds: number, { model, dt, horizon }: Horizon): Reference {
  const later = { ...reference };
  for (const [key, rows, columns] of [
    ['states', horizon + 1, model.stateCount],
    ['positions', horizon + 1, model.dimension],
    ['inputs', horizon, model.inputCount],
  ] as const) {
    if (reference?.[key] === undefined) continue;
    const given = readMatrix(reference[key], `request.reference.${key}`, rows, columns);
    later[key] = laterRows(given, seconds / dt, key === 'states' ? model.angles : []);
  }
  return later;
}

/** K x N x d samples, in any of their forms, as one flat array. */
function flatSamples(samples: unknown, field: string, { model: { dimension }, horizon }: Horizon): Float64Array {
  const expected = `${horizon} stages of N positions of ${dimension}`;
  const lists = isNdArray(samples) ? snapshot(samples) : samples;
  if (!isList(lists)) throw new InputError(field, describe(samples), expected);
  if (!Array.isArray(lists) && lists.length > 0 && lists.length % (horizon * dimension) === 0) {
    return readVector(lists, field);
  }
  if (lists.length !== horizon) throw new InputError(field, describe(lists), expected);
  const [count] = readMatrix(lists[0], `${field}[0]`, undefined, dimension).shape;
  const flat = new Float64Array(horizon * count * dimension);
  for (let stage = 0; stage < horizon; stage++) {
    flat.set(readMatrix(lists[stage], `${field}[${stage}]`, count, dimension).data, stage * count * dimension);
  }
  return flat;
}

/**
 * Samples need not be paired across stages, so a stage takes the next later cloud, moved to where the mean then is.
 * Past the last stage the cloud grows in proportion to the time.
 */
function laterClouds(samples: Float64Array, stages: number, { model: { dimension }, horizon }: Horizon): Float64Array {
  const size = samples.length / horizon;
  const means = tabulate(horizon, dimension, (stage, axis) => {
    let sum = 0;
    for (let at = stage * size + axis; at < (stage + 1) * size; at += dimension) sum += samples[at];
    return (sum * dimension) / size;
  });
  const moved = laterRows(means, stages);
  const later = new Float64Array(samples.length);
  for (let stage = 0; stage < horizon; stage++) {
    const source = Math.min(Math.ceil(stage + stages - STAGE_TOLERANCE), horizon - 1);
    const growth = Math.max(1, (stage + 1 + stages) / horizon);
    for (let axis = 0; axis < dimension; axis++) {
      const [from, to] = [means.get(source, axis), moved.get(stage, axis)];
      for (let at = axis; at < size; at += dimension) {
        later[stage * size + at] = to + growth * (samples[source * size + at] - from);
      }
    }
  }
  return later;
}

/**
 * The planner spreads a prediction by `noise` times the time t from its start, and a later one should spread by
 * noise (t + seconds). Two independent parts cover that at every t, and exactly at the middle of the horizon.
 */
function laterPrediction(obstacle: Obstacle, seconds: number, field: string, frame: Horizon): Obstacle {
  const { dimension } = frame.model;
  const position = readVector(obstacle.position, `${field}.position`, dimension);
  const velocity = readVector(obstacle.velocity ?? new Float64Array(dimension), `${field}.velocity`, dimension);
  addScaled(position, seconds, velocity);
  if (obstacle.noise === undefined) return { ...obstacle, position };
  const noise = readNonNegative(obstacle.noise, `${field}.noise`, dimension);
  const jitter = readNonNegative(obstacle.positionNoise ?? 0, `${field}.positionNoise`, dimension);
  const middle = (frame.horizon * frame.dt) / 2;
  return {
    ...obstacle,
    position,
    noise: noise.map((entry) => entry * Math.sqrt(1 + seconds / middle)),
    positionNoise: jitter.map((entry, axis) =>
      Math.hypot(entry, noise[axis] * Math.sqrt(seconds * (seconds + middle))),
    ),
  };
}

/** Under a delay, every call moves the same errors by the same time, and the planner indexes each result once. */
const lastMoved = new WeakMap<ForecastErrors, { stages: number; moved: ForecastErrors }>();

function laterErrors(errors: Obstacle['errors'], stages: number, field: string, frame: Horizon): Obstacle['errors'] {
  if (!(errors instanceof ForecastErrors))
    return errors && laterClouds(flatSamples(errors, field, frame), stages, frame);
  const { values, count, dimension } = errors;
  if (errors.stages !== frame.horizon || dimension !== frame.model.dimension) return errors;
  if (lastMoved.get(errors)?.stages !== stages) {
    const moved = new ForecastErrors(
      laterClouds(values as Float64Array, stages, frame),
      errors.stages,
      count,
      dimension,
    );
    lastMoved.set(errors, { stages, moved });
  }
  return lastMoved.get(errors)?.moved;
}

/** What is not an obstacle at all is left for the planner to refuse. */
export function laterObstacle(obstacle: Obstacle, seconds: number, field: string, frame: Horizon): Obstacle {
  if (seconds === 0) return obstacle;
  const stages = seconds / frame.dt;
  if (obstacle?.samples !== undefined) {
    return {
      ...obstacle,
      samples: laterClouds(flatSamples(obstacle.samples, `${field}.samples`, frame), stages, frame),
    };
  }
  if (obstacle?.path !== undefined) {
    const path = readMatrix(obstacle.path, `${field}.path`, frame.horizon, frame.model.dimension);
    return {
      ...obstacle,
      path: laterRows(path, stages),
      errors: laterErrors(obstacle.errors, stages, `${field}.errors`, frame),
    };
  }
  return obstacle?.position === undefined ? obstacle : laterPrediction(obstacle, seconds, field, frame);
}
