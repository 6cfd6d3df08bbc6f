import { isSurprising } from '../../certificate/binomial.js';
import type { Recording } from '../replay/recording.js';
import { type Calibration, type CalibrationOptions, calibrate, scoresAt } from './calibrate.js';
import { scoreWalkers } from './scores.js';

/** Other tracks against one stage's bound: those that are long enough for it, and those that pass it. */
export interface CheckedStage {
  tracks: number;
  past: number | null;
}

/** What `drp calibrate` gives. */
export interface SiteCalibration extends Calibration {
  source: string;
  check?: { source: string; stages: CheckedStage[] };
}

function checkCalibration({ stages }: Calibration, scores: readonly (readonly number[])[]): CheckedStage[] {
  return stages.map(({ stage, clearance }) => {
    const found = scoresAt(scores, stage);
    return {
      tracks: found.length,
      past: clearance === null ? null : found.filter((score) => score > clearance).length,
    };
  });
}

export function calibrateSite(
  recording: Recording,
  settings: Omit<CalibrationOptions, 'tracks' | 'scores'>,
  heldOut?: Recording,
): SiteCalibration {
  const score = ({ tracks }: Recording): number[][] => scoreWalkers(tracks, settings.dt, settings.horizon);
  const result: SiteCalibration = { ...calibrate({ ...settings, scores: score(recording) }), source: recording.name };
  result.warnings.push(...(recording.warnings ?? []), ...(heldOut?.warnings ?? []));
  if (!heldOut) return result;

  const stages = checkCalibration(result, score(heldOut));
  const level = (1 - result.confidence) / stages.length;
  const broken = stages.findIndex(({ tracks, past }) => isSurprising(past ?? 0, tracks, result.risk, level));
  if (broken >= 0) {
    const { tracks, past } = stages[broken];
    result.warnings.push(
      `The bounds do not hold for ${heldOut.name}: ${past} of ${tracks} tracks pass at stage ${broken + 1}.`,
    );
  }
  return { ...result, check: { source: heldOut.name, stages } };
}
