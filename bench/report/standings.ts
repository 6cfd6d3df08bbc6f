import { mean, median, sum } from '../../src/math/statistics.js';
import { DEFAULT } from '../../src/studies/bench/configurations.js';
import type { ComparedLoop } from '../results.js';
import { type Timing, timingOf } from '../../src/studies/bench/timing.js';

/** One planner's loops, beside those of a rival on the very same scenes. */
export interface Standing extends Timing {
  loops: number;
  safe: number;
  rivalSafe: number;
  /** Its median step over the rival's. */
  slowdown: number;
  /** The rival's loop cost over its own, averaged over the loops in which it passed every obstacle. */
  rivalCost: number;
  /** Loops at whose end an obstacle was still ahead, so that their cost compares with no other. */
  unfinished: number;
}

export function standing(all: readonly ComparedLoop[], planner: string, rival: string = DEFAULT.name): Standing {
  const own = all.filter((loop) => loop.planner === planner);
  const rivals = own.flatMap(({ family, seed }) =>
    all.filter((loop) => loop.planner === rival && loop.family === family && loop.seed === seed),
  );
  const timing = timingOf(own.flatMap(({ milliseconds }) => milliseconds));
  return {
    ...timing,
    loops: own.length,
    safe: sum(own.map(({ safe }) => safe)),
    rivalSafe: sum(rivals.map(({ safe }) => safe)),
    slowdown: timing.median / median(rivals.flatMap(({ milliseconds }) => milliseconds)),
    rivalCost: mean(own.flatMap(({ cost, hasPassedAll }, i) => (hasPassedAll ? rivals[i].cost / cost : []))),
    unfinished: own.filter(({ hasPassedAll }) => !hasPassedAll).length,
  };
}
