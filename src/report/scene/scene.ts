import type { Footprint } from '../../geometry/footprint/footprint.js';
import type { Shape } from '../../geometry/shape.js';
import type { Moment, Point, Styled } from '../figures.js';

/** One run's history. Every list but `moments` has an entry for each of `times`. */
export interface Flight extends Styled {
  /** The outcome, in a few words. */
  note: string;
  diverged: boolean;
  times: readonly number[];
  positions: readonly Point[];
  headings?: readonly number[];
  /** The least from each time to the next. Null while there is no obstacle. */
  clearance: readonly (number | null)[];
  /** An obstacle has no position while it is out of the scene. */
  tracks: { shape: number; positions: readonly (Point | undefined)[] }[];
  moments: Moment[];
}

/** Runs among the same obstacles, whether simulated or replayed. */
export interface Scene {
  dimension: number;
  units: { length: string; time: string };
  /** A map is one of them, which stays at the origin. */
  shapes: Shape[];
  robotRadius: number;
  footprint?: Footprint;
  /** The path that the robot should follow. */
  reference: readonly Point[];
  flights: Flight[];
}

/** At most `most` entries, evenly spaced, with the first and the last. */
export function thin<Entry>(entries: readonly Entry[], most: number): Entry[] {
  if (entries.length <= most) return [...entries];
  return Array.from({ length: most }, (_, i) => entries[Math.round((i * (entries.length - 1)) / (most - 1))]);
}

export function isFinitePoint(point: Point | undefined): point is Point {
  return point !== undefined && point.every(Number.isFinite);
}
