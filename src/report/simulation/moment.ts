import type { Frame } from '../../sim/result.js';
import type { Moment, Point } from '../figures.js';

/** A simulator's frame, with where everything was when its plan was made. */
export function momentOf(
  now: Pick<Moment, 'time' | 'position' | 'heading' | 'target' | 'clearance'>,
  { obstacles: shown, ...planned }: Omit<Frame, 'index'>,
  obstaclePositions: readonly Point[],
): Moment {
  const obstacles = obstaclePositions.map((position, shape) => ({
    shape,
    position,
    forecast: shown.find(({ obstacle }) => obstacle === shape),
  }));
  return { ...now, ...planned, obstacles };
}
