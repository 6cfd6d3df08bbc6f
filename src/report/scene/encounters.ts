import type { Encounter } from '../figures.js';
import { type Flight, type Scene, isFinitePoint, thin } from './scene.js';

const TRACK_POINTS = 60;

function indexOfLeast(values: readonly number[]): number {
  return values.reduce((best, value, i) => (value < values[best] ? i : best), 0);
}

/** The closest approach to each obstacle. */
export function encountersOf(
  { shapes, footprint }: Scene,
  { tracks, positions, headings, clearance }: Flight,
): Encounter[] {
  if (tracks.length === 0) return [];
  const distances = tracks.map((track) =>
    positions.map((robot, step) => {
      const obstacle = track.positions[step];
      if (!isFinitePoint(obstacle) || !isFinitePoint(robot)) return Infinity;
      const offset = robot.map((value, axis) => value - obstacle[axis]);
      if (!footprint) return shapes[track.shape].distance(Float64Array.from(offset));
      return footprint.against(shapes[track.shape]).distance(Float64Array.of(...offset, headings?.[step] ?? 0));
    }),
  );
  // A collision may begin and end between two steps, so the clearance says when, and the distances say with what.
  const nearestDuring = (step: number): number =>
    indexOfLeast(distances.map((row) => Math.min(row[step], row[step + 1] ?? Infinity)));
  const hit = new Set(clearance.flatMap((value, step) => (value !== null && value < 0 ? [nearestDuring(step)] : [])));
  return tracks.flatMap((track, index) => {
    const step = indexOfLeast(distances[index]);
    const position = track.positions[step];
    if (position === undefined || !Number.isFinite(distances[index][step])) return [];
    const path = thin(track.positions.filter(isFinitePoint), TRACK_POINTS);
    const robot = { position: positions[step], heading: headings?.[step] };
    return [{ obstacle: { shape: track.shape, position }, track: path, robot, collided: hit.has(index) }];
  });
}
