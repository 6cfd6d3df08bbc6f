import { checkCount } from '../../math/read.js';
import { sum } from '../../math/statistics.js';
import { predictionError, sight } from '../replay/prediction.js';
import { INSTANT, type Track, isPresent, rowAt } from '../replay/recording.js';

/** About a minute's work. */
const MOST_PREDICTIONS = 200_000_000;
/** Tracks times stages, which are all kept. */
const MOST_SCORES = 5_000_000;

/**
 * The largest error of any prediction along a track, at any lead up to each stage. The list ends at the last stage that
 * the track is long enough for. A track's first row has no velocity, so nothing is predicted from it.
 */
function scoreTrack(track: Track, dt: number, horizon: number): number[] {
  const { times } = track;
  const largest = new Array<number>(horizon).fill(0);
  for (let row = 1; row < times.length; row++) {
    const now = times[row];
    const sighting = sight(track, now);
    const errorAt = (lead: number): number => Math.hypot(...predictionError(sighting, lead));
    // Track and prediction are straight between rows, so the error peaks at a row or at the stage.
    let worst = 0;
    for (let stage = 1, next = row + 1; stage <= horizon; stage++) {
      for (; times[next] < now + stage * dt + INSTANT; next++) worst = Math.max(worst, errorAt(times[next] - now));
      if (next < times.length) worst = Math.max(worst, errorAt(stage * dt));
      largest[stage - 1] = Math.max(largest[stage - 1], worst);
    }
  }
  return largest.filter((_, index) => times.length > 1 && isPresent(track, times[1] + (index + 1) * dt));
}

/** One list of scores per walker. The pieces of a broken track are not independent, so they count as one. */
export function scoreWalkers(tracks: readonly Track[], dt: number, horizon: number): number[][] {
  checkCount(tracks.length * horizon, MOST_SCORES, 'tracks', 'scores (tracks x stages)');
  const work = tracks.map((track) =>
    sum(track.times.map((time, row) => horizon + rowAt(track, time + horizon * dt) - row)),
  );
  checkCount(sum(work), MOST_PREDICTIONS, 'tracks', 'predictions (rows x (stages + rows within the horizon))');
  const walkers = new Map<string, number[]>();
  for (const track of tracks) {
    const pieces = [walkers.get(track.id) ?? [], scoreTrack(track, dt, horizon)];
    const [shorter, longer] = pieces.sort((first, second) => first.length - second.length);
    walkers.set(
      track.id,
      longer.map((score, index) => Math.max(score, shorter[index] ?? shorter.at(-1) ?? 0)),
    );
  }
  return [...walkers.values()];
}
