import { InputError } from '../../input/errors.js';
import type { RandomStream } from '../../math/random.js';
import { type ForecastErrors, createErrors } from '../../planner/request/forecast-errors.js';
import { INSTANT, type Point, type Recording, type Track, isPresent, positionAt, rowAt } from './recording.js';
import type { ReplaySettings } from './result.js';

/** Seconds of a track over which its velocity is measured. */
const VELOCITY_WINDOW = 0.4;
/** m/s. Below it a walker is standing, and errs in another way. */
const WALKING_SPEED = 0.25;
/** Rows at irregular times give every sighting another age. */
const MOST_ERRORS_KEPT = 64;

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

/** A walker at the stages of one plan, as the planner takes it. The errors lie along and across the heading. */
export interface Forecast {
  path: Point[];
  errors?: ForecastErrors;
  heading?: number;
}

/**
 * Returns a function that gives a walker's forecast for a plan made `now`: the prediction, and the errors of the
 * precedents of its gait. Without precedents, there is the prediction alone.
 */
export function createForecaster(
  precedents: Precedents | undefined,
  { horizon, dt }: ReplaySettings,
): (sighting: Sighting, now: number) => Forecast {
  // The errors depend on the sighting's age too, of which walkers and steps share a few.
  const known = new Map<string, ForecastErrors>();
  return (sighting, now) => {
    const { gait, heading, time } = sighting;
    const leads = Array.from({ length: horizon }, (_, stage) => now - time + (stage + 1) * dt);
    const path = leads.map((lead) => predict(sighting, lead, [0, 0]));
    if (!precedents) return { path };
    const key = `${gait} ${Math.round((now - time) / INSTANT)}`;
    const errors =
      known.get(key) ?? createErrors(leads.map((lead) => precedents[gait].map((each) => predictionError(each, lead))));
    if (known.size === MOST_ERRORS_KEPT) known.clear();
    known.set(key, errors);
    return { path, errors, heading: Math.atan2(heading[1], heading[0]) };
  };
}

/** The positions that a forecast stands for at one stage, from 1. */
export function samplesAt({ path, errors, heading = 0 }: Forecast, stage: number): Point[] {
  const [x, y] = path[stage - 1];
  if (!errors) return [[x, y]];
  const [cosine, sine] = [Math.cos(heading), Math.sin(heading)];
  return Array.from({ length: errors.count }, (_, sample) => {
    const at = 2 * ((stage - 1) * errors.count + sample);
    const [along, across] = [errors.values[at], errors.values[at + 1]];
    return [x + along * cosine - across * sine, y + along * sine + across * cosine];
  });
}
