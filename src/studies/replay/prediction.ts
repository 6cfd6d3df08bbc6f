import { InputError } from '../../input/errors.js';
import type { RandomStream } from '../../math/random.js';
import { INSTANT, type Point, type Recording, type Track, isPresent, positionAt, rowAt } from './recording.js';
import type { ReplaySettings } from './result.js';

/** Seconds of a track over which its velocity is measured. */
const VELOCITY_WINDOW = 0.4;
/** m/s. Below it a walker is standing, and errs in another way. */
const WALKING_SPEED = 0.25;

/** `new` is a walker with one row so far, whose velocity is unknown. */
export type Gait = 'new' | 'standing' | 'walking';

/** What is known of a walker at one of its rows. The prediction is that it keeps this velocity. */
export interface Sighting {
  track: Track;
  time: number;
  position: Point;
  velocity: Point;
  /** The unit vector along the velocity, or along x without one. */
  heading: Point;
  gait: Gait;
}

/** Uses only the rows up to `time`, as a robot would have to. */
export function sight(track: Track, time: number): Sighting {
  const row = rowAt(track, time);
  const position = track.points[row];
  const seen = track.times[row];
  const span = Math.min(VELOCITY_WINDOW, seen - track.times[0]);
  const before = positionAt(track, seen - span);
  const velocity: Point = span > 0 ? [(position[0] - before[0]) / span, (position[1] - before[1]) / span] : [0, 0];
  const speed = Math.hypot(...velocity);
  const heading: Point = speed > 0 ? [velocity[0] / speed, velocity[1] / speed] : [1, 0];
  const gait = row === 0 ? 'new' : speed < WALKING_SPEED ? 'standing' : 'walking';
  return { track, time: seen, position, velocity, heading, gait };
}

/** The predicted position `lead` seconds after the sighting, moved by an error along and across its heading. */
export function predict({ position, velocity, heading }: Sighting, lead: number, [along, across]: Point): Point {
  return [
    position[0] + lead * velocity[0] + along * heading[0] - across * heading[1],
    position[1] + lead * velocity[1] + along * heading[1] + across * heading[0],
  ];
}

/** Where the walker really was, less the prediction: along and across its heading. */
export function predictionError(sighting: Sighting, lead: number): Point {
  const [x, y] = positionAt(sighting.track, sighting.time + lead);
  const [predictedX, predictedY] = predict(sighting, lead, [0, 0]);
  const [cosine, sine] = sighting.heading;
  return [(x - predictedX) * cosine + (y - predictedY) * sine, (y - predictedY) * cosine - (x - predictedX) * sine];
}

export type Precedents = Record<Gait, Sighting[]>;

/** Every sighting in the recording whose next `lead` seconds are recorded too, by gait. */
export function findPrecedents(training: Recording, lead: number): Precedents {
  const all = training.tracks.flatMap((track) =>
    track.times.filter((time) => isPresent(track, time + lead)).map((time) => sight(track, time)),
  );
  if (all.length === 0) {
    const expected = `walkers who stay for the horizon, ${lead.toFixed(1)} s; is the frame rate right?`;
    throw new InputError(training.name, 'only shorter tracks', expected);
  }
  const ofGait = (gait: Gait): Sighting[] => {
    const found = all.filter((sighting) => sighting.gait === gait);
    return found.length > 0 ? found : all;
  };
  return { new: ofGait('new'), standing: ofGait('standing'), walking: ofGait('walking') };
}

/** `count` precedents of each gait, with replacement. */
export function drawPrecedents(precedents: Precedents, count: number, random: RandomStream): Precedents {
  const draw = (from: Sighting[]): Sighting[] => Array.from({ length: count }, () => from[random.index(from.length)]);
  return { new: draw(precedents.new), standing: draw(precedents.standing), walking: draw(precedents.walking) };
}

/**
 * Returns a function that gives a walker's K x N x 2 positions at the stages of a plan made `now`: the prediction,
 * moved by the error of each precedent of its gait. Without precedents, the one sample is the prediction itself.
 */
export function createSampler(
  precedents: Precedents | undefined,
  { horizon, dt }: ReplaySettings,
): (sighting: Sighting, now: number) => Point[][] {
  // Walkers and steps share a few leads, and looking the errors up anew would take a quarter of the time.
  const known: Record<Gait, Map<number, Point[]>> = { new: new Map(), standing: new Map(), walking: new Map() };
  const errorsAt = (gait: Gait, lead: number): Point[] => {
    const key = Math.round(lead / INSTANT);
    const errors = known[gait].get(key) ?? precedents?.[gait].map((each) => predictionError(each, lead)) ?? [[0, 0]];
    known[gait].set(key, errors);
    return errors;
  };
  return (sighting, now) =>
    Array.from({ length: horizon }, (_, stage) => {
      const lead = now - sighting.time + (stage + 1) * dt;
      return errorsAt(sighting.gait, lead).map((error) => predict(sighting, lead, error));
    });
}
