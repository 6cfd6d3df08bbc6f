// A file can be read without a fault and still be misread. What walkers cannot do gives that away.
import { describe } from '../../input/errors.js';
import { type Recording, type Track, distanceBetween, walkingSpeed } from '../../studies/replay/recording.js';
import { type Layout, type TrackOptions, flagOf } from './layout.js';

/** m/s. Outside this range a wrong rate or unit is likelier than such a median walker. */
const PLAUSIBLE_SPEEDS = [0.3, 3];
/** m/s. Faster than any sprinter. */
const JUMP_SPEED = 15;
/** m. A shorter step may be a sensor's jitter at a high rate. */
const JUMP_LENGTH = 1;

function fixedAxes(tracks: readonly Track[]): string[] {
  const isFixed = (axis: number): boolean =>
    tracks.every(({ points }) => points.every((point) => point[axis] === tracks[0].points[0][axis]));
  return ['x', 'y'].filter((_, axis) => isFixed(axis));
}

function jumps({ times, points }: Track): boolean {
  return points.some(
    (point, i) =>
      i > 0 && distanceBetween(point, points[i - 1]) > Math.max(JUMP_LENGTH, JUMP_SPEED * (times[i] - times[i - 1])),
  );
}

/** Sentences, each to follow the file's name. */
export function signsOfMisreading(recording: Recording, { clock }: Layout, options: TrackOptions): string[] {
  const { tracks } = recording;
  const [columns, scale] = [flagOf(options, 'columns'), flagOf(options, 'scale')];
  const signs = fixedAxes(tracks).map((axis) => `${axis} never changes. Check which column holds it (${columns}).`);
  const speed = walkingSpeed(recording);
  const jumpers = tracks.filter(jumps);
  if (speed < PLAUSIBLE_SPEEDS[0] || speed > PLAUSIBLE_SPEEDS[1]) {
    const rate =
      clock.role === 'frame'
        ? flagOf(options, 'fps')
        : `the unit of time (${columns} time_ms=${clock.index + 1} or frame=${clock.index + 1})`;
    const checks = `Check ${rate}, that x and y are in metres (${scale}), and the order of the columns (${columns}).`;
    signs.push(`the walkers move at ${Number(speed.toPrecision(2))} m/s. ${checks}`);
  } else if (jumpers.length > 0) {
    const which = `${jumpers.length} of ${tracks.length} tracks, first that of walker ${describe(jumpers[0].id)}`;
    signs.push(`a step is faster than ${JUMP_SPEED} m/s in ${which}. An id may be shared, or a position missing.`);
  }
  const lone = tracks.filter(({ times }) => times.length === 1).length;
  if (2 * lone > tracks.length) {
    signs.push(`${lone} of ${tracks.length} tracks have one row. Check which column holds the id (${columns}).`);
  }
  return signs;
}
