import { InputError } from '../../input/errors.js';
import type { RandomStream } from '../../math/random.js';
import { type Point, type Recording, distanceBetween, isPresent, positionAt } from './recording.js';

/** Metres from the edge of the stream of walkers to a start or a goal, and from the start to anybody. */
const STAND_OFF = 1.5;
/** The share of the rows that lie beyond each edge of the stream, and beyond each end of the stretch that is crossed. */
const BEYOND_EDGE = 0.05;
const BEYOND_END = 0.2;
/** The time allowed, over that of a straight crossing. */
const PATIENCE = 3;
const WIDEST_STREAM = 200;
const MOST_TRIES = 1_000;

/** One crossing's task, the same for every planner. */
export interface Route {
  start: Point;
  goal: Point;
  /** In the recording's seconds. */
  startTime: number;
  allowedTime: number;
}

/** The unit vector of the axis along which the walkers move most. */
function flowAxis(scene: Recording): Point {
  // Doubling the angles lets opposite directions add up.
  let [cosines, sines] = [0, 0];
  for (const { points } of scene.tracks) {
    for (let i = 1; i < points.length; i++) {
      const [x, y] = [points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]];
      cosines += x * x - y * y;
      sines += 2 * x * y;
    }
  }
  const angle = Math.atan2(sines, cosines) / 2;
  return [Math.cos(angle), Math.sin(angle)];
}

/** The range of the points along an axis, without the share `beyond` at each end. */
function extent(points: readonly Point[], axis: Point, beyond: number): [low: number, high: number] {
  const sorted = Float64Array.from(points, ([x, y]) => x * axis[0] + y * axis[1]).sort();
  const skipped = Math.floor(beyond * sorted.length);
  return [sorted[skipped], sorted[sorted.length - 1 - skipped]];
}

/** Returns a function that draws routes across the stream of walkers, more of them at the busier times. */
export function createRouteDrawer(scene: Recording, speed: number): (random: RandomStream) => Route {
  const points = scene.tracks.flatMap((track) => track.points);
  const times = scene.tracks.flatMap((track) => track.times);
  const endTime = times.reduce((latest, time) => Math.max(latest, time));
  const along = flowAxis(scene);
  const across: Point = [-along[1], along[0]];
  const stretch = extent(points, along, BEYOND_END);
  const [near, far] = extent(points, across, BEYOND_EDGE);
  const size = Math.max(far - near, stretch[1] - stretch[0]);
  if (size > WIDEST_STREAM) {
    throw new InputError(scene.name, `a scene ${size.toFixed(0)} across`, `metres, and at most ${WIDEST_STREAM}`);
  }
  const sides = [near - STAND_OFF, far + STAND_OFF];

  return (random) => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const [start, goal] = (random.index(2) === 0 ? sides : sides.toReversed()).map((side): Point => {
        const offset = random.between(...stretch);
        return [offset * along[0] + side * across[0], offset * along[1] + side * across[1]];
      });
      const startTime = times[random.index(times.length)];
      const allowedTime = (PATIENCE * distanceBetween(start, goal)) / speed;
      const isCrowded = scene.tracks.some(
        (track) => isPresent(track, startTime) && distanceBetween(positionAt(track, startTime), start) < STAND_OFF,
      );
      if (!isCrowded && startTime + allowedTime <= endTime) return { start, goal, startTime, allowedTime };
    }
    const needed = ((PATIENCE * (sides[1] - sides[0])) / speed).toFixed(0);
    const expected = `${needed} s or more of recording after a moment with a free start; is the frame rate right?`;
    throw new InputError(scene.name, 'no time for a crossing', expected);
  };
}
