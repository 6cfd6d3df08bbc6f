import { median, sum } from '../../math/statistics.js';

/** Times that differ by less are the same instant, however they were rounded. */
export const INSTANT = 1e-6;

export type Point = [x: number, y: number];

/** One walker's unbroken path: rising times in seconds, and a position in metres for each. */
export interface Track {
  id: string;
  times: number[];
  points: Point[];
}

export interface Recording {
  name: string;
  /** Turns a time back into the file's own frame number. */
  frameRate: number;
  tracks: Track[];
  /** Signs that the file was misread. */
  warnings?: string[];
}

export function isPresent({ times }: Track, time: number): boolean {
  return time >= times[0] - INSTANT && time <= times[times.length - 1] + INSTANT;
}

/** The last row that is known at `time`, or the first one before the track begins. */
export function rowAt({ times }: Track, time: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time + INSTANT) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Rows are joined by straight lines. */
export function positionAt(track: Track, time: number): Point {
  const { times, points } = track;
  const row = rowAt(track, time);
  if (row === times.length - 1 || time <= times[row]) return points[row];
  const share = (time - times[row]) / (times[row + 1] - times[row]);
  const [[x, y], [nextX, nextY]] = [points[row], points[row + 1]];
  return [x + share * (nextX - x), y + share * (nextY - y)];
}

export function distanceBetween(first: readonly number[], second: readonly number[]): number {
  return Math.hypot(first[0] - second[0], first[1] - second[1]);
}

/** The median walker's mean speed, in m/s. */
export function walkingSpeed({ tracks }: Recording): number {
  const speedOf = ({ times, points }: Track): number =>
    sum(points.slice(1).map((point, i) => distanceBetween(point, points[i]))) / (times[times.length - 1] - times[0]);
  return median(tracks.filter(({ times }) => times.length > 1).map(speedOf));
}
