import { RandomStream } from '../../src/math/random.js';
import { type Forecast, type Rows, along, turned } from '../check/problem.js';
import type { Episode } from './episodes.js';

function placeOf({ frames }: Episode, step: number, id: number): number[] | undefined {
  return frames[step]?.find((walker) => walker[0] === id)?.slice(1, 3);
}

/** A walker keeps the velocity of its last step. One that has just come in stands. */
export function predict(
  episode: Episode,
  step: number,
  [id, x, y]: readonly number[],
  horizon: number,
): Required<Pick<Forecast, 'path' | 'heading'>> {
  const stride = along([x, y], placeOf(episode, step - 1, id) ?? [x, y], -1);
  const path = Array.from({ length: horizon }, (_, stage) => along([x, y], stride, stage + 1));
  return { path, heading: Math.atan2(stride[1], stride[0]) };
}

/**
 * K x N x 2 errors that this predictor made over one step of other episodes, along and across the walker's heading.
 * They do not grow with the stage, since the robot plans again before the later ones come true.
 */
export function pastErrors(training: readonly Episode[], horizon: number, count: number): Rows[] {
  const random = new RandomStream(1, 'errors');
  const errors: Rows = [];
  while (errors.length < count) {
    const episode = training[random.index(training.length)];
    const step = random.index(episode.frames.length);
    const walker = episode.frames[step][random.index(episode.frames[step].length)];
    const real = placeOf(episode, step + 1, walker[0]);
    const { path, heading } = predict(episode, step, walker, 1);
    if (real) errors.push(turned(along(real, path[0], -1), -heading));
  }
  return Array.from({ length: horizon }, () => errors);
}
