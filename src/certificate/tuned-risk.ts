// Few samples of a wide law can all fall short of its tail. A tuned radius does not grow to make up for that.
import { asList } from '../input/fields.js';
import { spectralNorm } from '../math/decompose.js';
import { fromNested, multiply, transpose } from '../math/matrix.js';
import { RandomStream } from '../math/random.js';
import { type VectorLike, readVector } from '../math/read.js';
import { largest, standardDeviation } from '../math/statistics.js';
import type { PlannerOptions } from '../planner/request/options.js';
import type { Plan } from '../planner/request/plan.js';
import type { Obstacle, PlanRequest } from '../planner/request/request.js';
import { Scene } from '../planner/request/scene.js';
import { type Settings, readSettings } from '../planner/request/settings.js';
import { Tail } from '../risk/tail.js';
import { upperQuantile } from './gaussian.js';
import { MISS_TRIALS, TOLERATED_MISSES } from './tuning.js';

/** One obstacle at one stage, as the risk constraint sees it. */
export interface Exposure {
  /** Names them for a message. */
  readonly place: string;
  readonly beta: number;
  /** 2p. */
  readonly exponent: number;
  readonly samples: number;
  /** The standard deviation of the relative position, towards the obstacle. */
  readonly spread: number;
  /** tau. */
  readonly clearance: number;
}

/** Over many draws of standard Gaussian samples, what their tail leaves a robot whose true risk is exactly beta. Sorted. */
function clearancesAtBeta({ beta, exponent, samples }: Exposure): Float64Array {
  const random = new RandomStream(1, 'misses');
  const tail = new Tail();
  const edge = upperQuantile(beta);
  return Float64Array.from({ length: MISS_TRIALS }, () => {
    tail.open(beta, samples);
    // The largest of n uniform draws is one draw's n-th root, and the others are uniform below it.
    for (let rank = 0, logShare = 0; rank < tail.size; rank++) {
      logShare += Math.log1p(-random.uniform()) / (samples - rank);
      tail.replaceEdge(edge - upperQuantile(-Math.expm1(logShare)), rank);
    }
    return tail.powerMean(exponent);
  }).sort();
}

/** How a radius fares against a Gaussian law and a flat obstacle, where the constraint is tight. */
export interface Miss extends Exposure {
  /** The share of the draws of the samples under which the true risk passes beta. */
  readonly chance: number;
  /** The clearance that would make that rare. */
  readonly clearanceNeeded: number;
}

/** The exposure at which beta is missed most often, unless that is rare enough everywhere. */
export function likeliestMiss(exposures: readonly Exposure[]): Miss | undefined {
  const known = new Map<string, Float64Array>();
  let worst: Miss | undefined;
  for (const exposure of exposures) {
    const { beta, exponent, samples, spread, clearance } = exposure;
    const key = [beta, exponent, samples].join();
    const sorted = known.get(key) ?? clearancesAtBeta(exposure);
    known.set(key, sorted);
    const clearanceNeeded = spread * sorted[Math.ceil((1 - TOLERATED_MISSES) * MISS_TRIALS) - 1];
    if (clearanceNeeded <= clearance) continue;
    const chance = 1 - sorted.findIndex((standard) => standard * spread > clearance) / MISS_TRIALS;
    if (chance > (worst?.chance ?? 0)) worst = { ...exposure, chance, clearanceNeeded };
  }
  return worst;
}

export function describeMiss({ place, samples, spread, clearance, chance, clearanceNeeded }: Miss): string {
  const [wide, kept, needed] = [spread, clearance, clearanceNeeded].map((length) => Number(length.toPrecision(2)));
  return (
    `The tuned radius can miss beta. For ${place}, the spread is ${wide} and the radius keeps only ${kept} from the ` +
    `nearest of ${samples} samples. If the law is Gaussian, the true risk can pass beta on about ` +
    `${Math.round(100 * chance)}% of the draws. Take more samples, or a radius that keeps ${needed}.`
  );
}

/** What the request itself says of the spread, which a handful of samples would not show. */
function statedSpread({ noise, positionNoise }: Obstacle, { options, positionRoots }: Settings, stage: number): number {
  const widest = (given: VectorLike = 0): number => largest(readVector(given, 'request.obstacles'));
  const robot = positionRoots ? spectralNorm(positionRoots[stage - 1]) : 0;
  return Math.hypot(robot, widest(noise) * stage * options.dt, widest(positionNoise));
}

/** A warning, if the request's samples are too few for its radius, on the side that the plan passes. */
export function tunedRadiusWarning(
  options: PlannerOptions,
  request: PlanRequest,
  plan: Pick<Plan, 'states'>,
): string | undefined {
  const settings = readSettings(options);
  const scene = new Scene(settings);
  scene.readRobot(request);
  scene.readTask(request);
  const positions = multiply(fromNested(plan.states), transpose(settings.pose)).data;
  const exposures = asList(request.obstacles).flatMap((obstacle, index) => {
    const cloud = scene.clouds[index];
    const { beta, poseSize } = cloud;
    const { exponent } = cloud.measure;
    return Array.from({ length: options.horizon }, (_, before): Exposure => {
      const stage = before + 1;
      const distances = Array.from({ length: cloud.count }, (_, sample) =>
        cloud.distance(stage, sample, positions, stage * poseSize),
      );
      const spread = Math.max(
        cloud.count > 1 ? standardDeviation(distances) : 0,
        statedSpread(obstacle, settings, stage),
      );
      const place = `request.obstacles[${index}] at stage ${stage}`;
      return { place, beta, exponent, samples: cloud.count, spread, clearance: cloud.thresholds[stage] };
    });
  });
  const miss = likeliestMiss(exposures);
  return miss && describeMiss(miss);
}
