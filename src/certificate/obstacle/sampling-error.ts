import type { RandomStream } from '../../math/random.js';
import { type Points, wasserstein } from './wasserstein.js';

/** Points that stand for the Gaussian itself, per sample. Their own coarseness adds about 1% to a distance. */
const POINTS_PER_SAMPLE = 16;
const FEWEST_POINTS = 256;
/** The expected distance falls as the samples grow, so its value at this many bounds it for more. */
const MOST_SIMULATED = 2048;
/** Samples over all the trials that estimate an expected distance. */
const SAMPLE_BUDGET = 2500;
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

/** N independent draws from a Gaussian with the standard deviations `sigma` on its principal axes. */
export interface GaussianSampling {
  readonly sigma: readonly number[];
  readonly samples: number;
  readonly order: number;
}

function radicalInverse(index: number, base: number): number {
  let value = 0;
  for (let rest = index, weight = 1 / base; rest > 0; rest = Math.floor(rest / base), weight /= base) {
    value += (rest % base) * weight;
  }
  return value;
}

/**
 * Halton points under a random shift and the Box-Muller map: evenly spread, yet each one exactly Gaussian. The cost of
 * transport is convex in the law, so on average it is no smaller to them than to the Gaussian.
 */
function evenGaussian(sigma: readonly number[], count: number, random: RandomStream): Points {
  const shifts = PRIMES.map(() => random.uniform());
  return Array.from({ length: count }, (_, index) => {
    const uniform = (axis: number): number => (radicalInverse(index, PRIMES[axis]) + shifts[axis]) % 1;
    return sigma.map((deviation, axis) => {
      const pair = axis - (axis % 2);
      const angle = 2 * Math.PI * uniform(pair + 1) - (axis % 2) * (Math.PI / 2);
      return deviation * Math.sqrt(-2 * Math.log(1 - uniform(pair))) * Math.cos(angle);
    });
  });
}

/** Draws the samples once, and returns their Wasserstein distance from the Gaussian. */
export function drawDistance({ sigma, samples, order }: GaussianSampling, random: RandomStream): number {
  const drawn = Array.from({ length: samples }, () => sigma.map((deviation) => deviation * random.normal()));
  const perSample = Math.max(POINTS_PER_SAMPLE, Math.ceil(FEWEST_POINTS / samples));
  return wasserstein(evenGaussian(sigma, perSample * samples, random), drawn, order);
}

/**
 * A distance that the samples pass with probability at most `delta`: the expected distance, from simulation, and
 * Gaussian concentration about it, since the distance is Lipschitz in the standardized samples.
 */
export function concentrationRadius(sampling: GaussianSampling, delta: number, random: RandomStream): number {
  const { sigma, samples, order } = sampling;
  const widest = Math.max(...sigma);
  if (widest === 0) return 0;
  const simulated = { sigma: sigma.map((entry) => entry / widest), samples: Math.min(samples, MOST_SIMULATED), order };
  const trials = Math.ceil(SAMPLE_BUDGET / Math.max(simulated.samples, POINTS_PER_SAMPLE));
  let moment = 0;
  for (let trial = 0; trial < trials; trial++) moment += drawDistance(simulated, random) ** (2 * order) / trials;

  // The estimate is random too. Its own spread joins that of the user's samples.
  const root = 1 / (2 * order);
  const spread = Math.hypot(samples ** -root, simulated.samples ** -root / Math.sqrt(trials));
  return widest * (moment ** root + spread * Math.sqrt(-2 * Math.log(delta)));
}
