import * as z from 'zod';
import { fewestScores, toleranceRank } from '../../certificate/binomial.js';
import { percent } from '../../certificate/claims.js';
import { InputError } from '../../input/errors.js';
import { bounded, nonNegative, positive, probability } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { parse } from '../../input/schema.js';
import { clearanceThreshold } from '../../risk/threshold.js';
import type { Point, Track } from '../replay/recording.js';
import { scoreWalkers } from './scores.js';

const CALIBRATION_VERSION = 1;
export const CALIBRATION_DEFAULTS = { risk: 0.05, confidence: 0.95, beta: 0.05 };
const MOST_TRACKS = 1_000_000;

const SITE =
  'The result is for the site, the sensor and the kind of day of these recordings. Elsewhere, more tracks can pass ' +
  'it. It takes tracks to be independent, and people who walk together are not.';

/** Either `tracks` or `scores`. */
export interface CalibrationOptions {
  /** Rising times in seconds, and a point in the plane for each. Tracks with one `id` are pieces of one. */
  tracks?: readonly { id?: string; times: readonly number[]; points: readonly (readonly number[])[] }[];
  /** For a predictor of your own: per track, its largest error at each stage that it is long enough for. */
  scores?: readonly (readonly number[])[];
  dt: number;
  horizon: number;
  /** The share of new tracks that may pass a stage's bound. 0.05 by default. */
  risk?: number;
  /** 0.95 by default. */
  confidence?: number;
  /** The planner's, which only turns a clearance into a radius. 0.05 by default. */
  beta?: number;
}

export interface CalibratedStage {
  stage: number;
  time: number;
  /** Those that are long enough for this stage. */
  tracks: number;
  /** The bound on the error is the score of this rank, from the smallest. Null with too few tracks. */
  rank: number | null;
  clearance: number | null;
  /** The `risk.radius` that keeps this clearance, for order 1 and a position matrix that picks states. */
  radius: number | null;
}

export interface Calibration {
  version: typeof CALIBRATION_VERSION;
  status: 'calibrated' | 'too-few-tracks';
  /** How many more tracks as long as the horizon are needed. */
  missingTracks: number;
  risk: number;
  confidence: number;
  beta: number;
  stages: CalibratedStage[];
  statement: string;
  warnings: string[];
}

const trackSchema = z.strictObject({
  id: z.string().optional(),
  times: z.array(bounded).min(1),
  points: z.array(z.array(bounded).length(2)),
});

const calibrationSchema = z.strictObject({
  tracks: z.array(trackSchema).max(MOST_TRACKS).optional(),
  scores: z.array(z.array(nonNegative).max(LIMITS.horizon)).max(MOST_TRACKS).optional(),
  dt: positive,
  horizon: z.int().min(1).max(LIMITS.horizon),
  risk: probability.min(1 / LIMITS.magnitude).optional(),
  confidence: probability.optional(),
  beta: probability.optional(),
}) satisfies z.ZodType<CalibrationOptions>;

function readTrack({ id, times, points }: z.output<typeof trackSchema>, index: number): Track {
  const field = `tracks[${index}]`;
  if (points.length !== times.length) {
    throw new InputError(`${field}.points`, `a list of ${points.length}`, `one for each of the ${times.length} times`);
  }
  const row = times.findIndex((time, i) => time <= times[i - 1]);
  if (row >= 0) throw new InputError(`${field}.times[${row}]`, String(times[row]), `more than ${times[row - 1]}`);
  return { id: id === undefined ? field : `"${id}"`, times, points: points as Point[] };
}

export function scoresAt(scores: readonly (readonly number[])[], stage: number): Float64Array {
  return Float64Array.from(scores.flatMap((track) => track[stage - 1] ?? []));
}

/** Bounds a predictor's error at each stage, with no law of motion assumed. By default it keeps the last velocity. */
export function calibrate(options: CalibrationOptions): Calibration {
  const given = parse(calibrationSchema, options, '');
  const { tracks, dt, horizon } = given;
  const { risk = CALIBRATION_DEFAULTS.risk, confidence = CALIBRATION_DEFAULTS.confidence } = given;
  const { beta = CALIBRATION_DEFAULTS.beta } = given;
  if (!tracks === !given.scores) {
    throw new InputError('tracks', tracks ? 'both tracks and scores' : 'neither tracks nor scores', 'one of them');
  }
  const scores = given.scores ?? scoreWalkers((tracks ?? []).map(readTrack), dt, horizon);

  const stages = Array.from({ length: horizon }, (_, index): CalibratedStage => {
    const sorted = scoresAt(scores, index + 1).sort();
    const rank = toleranceRank(sorted.length, risk, 1 - confidence);
    const place = { stage: index + 1, time: (index + 1) * dt, tracks: sorted.length };
    if (rank === undefined) return { ...place, rank: null, clearance: null, radius: null };
    const clearance = sorted[rank - 1];
    // The planner refuses a radius of 0.
    const radius = Math.max(clearance / clearanceThreshold(1, beta, 1, 1), 1 / LIMITS.magnitude);
    return { ...place, rank, clearance, radius };
  });

  const needed = fewestScores(risk, 1 - confidence);
  const missingTracks = Math.max(0, needed - stages[horizon - 1].tracks);
  const statement =
    missingTracks > 0
      ? `Too few tracks: a risk of ${percent(risk)} at ${percent(confidence)} confidence takes ${needed} that last the ` +
        `horizon. Record ${missingTracks} more, or allow more risk.`
      : `With ${percent(confidence)} confidence, at most ${percent(risk)} of new tracks ever stray further from their ` +
        "prediction than a stage's clearance. That holds for each stage on its own. Give the planner the prediction " +
        'as the only sample, and these radii.';
  const status = missingTracks > 0 ? 'too-few-tracks' : 'calibrated';
  return {
    version: CALIBRATION_VERSION,
    status,
    missingTracks,
    risk,
    confidence,
    beta,
    stages,
    statement,
    warnings: [SITE],
  };
}
