import { cpuSeconds } from '../../src/cli/bench/measure.js';
import type { PlanRequest, PlannerOptions } from '../../src/index.js';
import { mean, sum } from '../../src/math/statistics.js';
import { isVerified } from '../../src/planner/request/plan.js';
import { quantiles, timingOf } from '../../src/studies/bench/timing.js';
import { EFFORT } from '../../src/studies/bench/tuning.js';
import type { AnyModel } from '../check/problem.js';
import { SafetyCheck, writtenOut } from '../check/safety.js';
import { type Crossing, type CrowdRequest, ROBOT, cross } from '../crowd/crossing.js';
import { type Episode, readEpisodes } from '../crowd/episodes.js';
import { pastErrors } from '../crowd/forecast.js';
import { generateEpisode } from '../crowd/walkers.js';
import { loadLibrary } from '../product.js';
import type { CrowdResult } from '../results.js';

export interface CrowdSource {
  /** Recorded episodes, in place of the generator's. */
  file?: string;
  /** Counted from 0. */
  first: number;
  count: number;
  /** Writes the samples out, in place of the forecast form. */
  samples?: boolean;
}

/** Episodes that are never timed: they give the predictor's errors, and warm up the JIT compiler. */
const TRAINING = Array.from({ length: 20 }, (_, i) => -1 - i);

function* episodesOf({ file, first, count }: CrowdSource): Generator<Episode> {
  if (file !== undefined) yield* readEpisodes(file).slice(first, first + count);
  else for (let seed = first; seed < first + count; seed++) yield generateEpisode(seed);
}

export async function crossCrowds(source: CrowdSource, overrides: Partial<PlannerOptions>): Promise<CrowdResult> {
  const options = { ...ROBOT, ...overrides };
  const library = await loadLibrary();
  const planner = await library.createPlanner(options);
  const training = TRAINING.map(generateEpisode);
  const errors = pastErrors(training, options.horizon, options.risk.samples ?? ROBOT.risk.samples);
  const indexed = source.samples ? undefined : library.createErrors(errors);
  const present = (request: CrowdRequest): PlanRequest => ({
    ...request,
    obstacles: request.obstacles.map((walker) =>
      indexed ? { ...walker, errors: indexed } : { shape: walker.shape, samples: writtenOut(walker) },
    ),
  });
  const warm = cpuSeconds() + EFFORT.warmUp;
  for (let i = 0; cpuSeconds() < warm; i++) cross(training[i % training.length], planner, errors, present);

  const check = new SafetyCheck(options as AnyModel);
  const flown = Array.from(episodesOf(source), (episode) => {
    // So that the garbage of making an episode and judging the last is not collected inside a timed call.
    globalThis.gc?.({ type: 'minor' });
    const { steps, ending, seconds } = cross(episode, planner, errors, present);
    const verified = steps.filter(({ plan }) => isVerified(plan));
    return {
      ending,
      seconds,
      milliseconds: steps.map(({ milliseconds }) => milliseconds),
      solves: steps.map(({ plan }) => plan.stats.solves),
      verified: verified.length,
      falselySafe: verified.filter(({ request, plan }) => !check.isSafe(request, plan.inputs)).length,
    };
  });
  planner.dispose();
  if (flown.length === 0) throw new Error(`${source.file} has no episode ${source.first}.`);
  const ended = (how: Crossing['ending']): number[] =>
    flown.flatMap(({ ending }, i) => (ending === how ? source.first + i : []));
  const arrivals = flown.flatMap(({ ending, seconds }) => (ending === 'arrived' ? seconds : []));
  const times = flown.flatMap(({ milliseconds }) => milliseconds);
  return {
    episodes: flown.length,
    touched: ended('touched'),
    late: ended('late'),
    seconds: arrivals.length > 0 ? mean(arrivals) : null,
    ...timingOf(times),
    p999: quantiles(times, [0.999])[0],
    solves: quantiles(
      flown.flatMap(({ solves }) => solves),
      [0.5, 0.99, 1],
    ),
    verified: sum(flown.map(({ verified }) => verified)),
    falselySafe: sum(flown.map(({ falselySafe }) => falselySafe)),
  };
}
