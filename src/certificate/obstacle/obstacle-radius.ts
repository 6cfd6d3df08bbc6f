import * as z from 'zod';
import { InputError } from '../../input/errors.js';
import { numbers, positive, probability, wassersteinOrder } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { parse } from '../../input/schema.js';
import { toNested } from '../../math/matrix.js';
import { DEFAULT_SEED, RandomStream } from '../../math/random.js';
import { type MatrixLike, type VectorLike, checkCount, readMatrix, readNonNegative } from '../../math/read.js';
import { type GaussianSampling, concentrationRadius, drawDistance } from './sampling-error.js';
import { wasserstein } from './wasserstein.js';

const DEFAULT_DELTA = 0.05;
const DEFAULT_TRIALS = 1000;
/** Samples over all trials: what the default number of trials keeps to, and the most that is accepted. */
const USUAL_DRAWS = 20_000;
const MOST_DRAWS = 500_000;

interface Common {
  /** The probability, over the draw of the samples, that the radius is too small. 0.05 by default. */
  delta?: number;
  /** p, for the Wasserstein distance of order 2p. 1 by default. */
  order?: number;
}

interface Gaussian {
  /** N. */
  samples: number;
  dimension: number;
  /** The standard deviation on each principal axis, or one for all. */
  sigma: VectorLike;
  seed?: number;
}

export type ObstacleRadiusOptions = Common &
  (
    | ({ method: 'concentration' } & Gaussian)
    | ({ method: 'quantile'; trials?: number } & Gaussian)
    | { method: 'bootstrap'; /** N x d. */ data: MatrixLike; trials?: number; seed?: number }
    | { method: 'lemma'; samples: number; dimension: number; c1: number; c2: number; alpha: number }
  );

export interface ObstacleRadius {
  /** rho_z. */
  radius: number;
  /** Whether an inequality stands behind it. If not, it is an estimate. */
  certified: boolean;
  /** What it promises, and what it assumes. */
  statement: string;
}

const common = { delta: probability.optional(), order: wassersteinOrder.optional() };
const sizes = { samples: z.int().min(1), dimension: z.int().min(1).max(LIMITS.positionDimensions) };
const seed = z.int().optional();
const trials = z.int().min(1).optional();
const gaussian = { ...common, ...sizes, sigma: numbers<VectorLike>(1, 'Standard deviations.'), seed };

const obstacleRadiusSchema = z.discriminatedUnion('method', [
  z.strictObject({ method: z.literal('concentration'), ...gaussian }),
  z.strictObject({ method: z.literal('quantile'), ...gaussian, trials }),
  z.strictObject({ method: z.literal('bootstrap'), ...common, data: numbers<MatrixLike>(2, 'N x d.'), trials, seed }),
  z.strictObject({ method: z.literal('lemma'), ...common, ...sizes, c1: positive, c2: positive, alpha: positive }),
]) satisfies z.ZodType<ObstacleRadiusOptions>;

function readGaussian({ sigma, dimension, samples }: Gaussian, order: number): GaussianSampling {
  return { sigma: Array.from(readNonNegative(sigma, 'sigma', dimension)), samples, order };
}

/** The smallest of the trials' values that one more trial would pass with probability at most `delta`. */
function upperQuantile(trial: () => number, delta: number, samples: number, wanted: number | undefined): number {
  const fewest = Math.ceil(1 / delta) - 1;
  const count = wanted ?? Math.max(fewest, Math.min(DEFAULT_TRIALS, Math.ceil(USUAL_DRAWS / samples)));
  if (count < fewest) throw new InputError('trials', String(count), `at least ${fewest}, for a delta of ${delta}`);
  checkCount(count * samples, MOST_DRAWS, 'trials', `draws (${count} trials of ${samples} samples)`);
  const values = Float64Array.from({ length: count }, trial).sort();
  return values[count - Math.max(1, Math.floor((count + 1) * delta))];
}

function bootstrapRadius(data: MatrixLike, delta: number, order: number, random: RandomStream, count?: number): number {
  const points = toNested(readMatrix(data, 'data'));
  checkCount(points[0].length, LIMITS.positionDimensions, 'data', 'dimensions');
  if (points.length < 2) throw new InputError('data', 'one sample', 'at least two, one per row');
  const resample = (): number[][] => points.map(() => points[random.index(points.length)]);
  return upperQuantile(() => wasserstein(resample(), points, order), delta, points.length, count);
}

function lemmaRadius(
  options: Extract<ObstacleRadiusOptions, { method: 'lemma' }>,
  delta: number,
  order: number,
): number {
  const { samples, dimension, c1, c2, alpha } = options;
  if (alpha <= 2 * order)
    throw new InputError('alpha', String(alpha), `more than twice the order, which is ${2 * order}`);
  if (c1 <= delta) throw new InputError('c1', String(c1), `more than delta, which is ${delta}`);
  const base = Math.log(c1 / delta) / (c2 * samples);
  return base ** (base <= 1 ? Math.min((2 * order) / dimension, 1 / 2) : (2 * order) / alpha);
}

/** rho_z: how far, in the Wasserstein distance, N independent samples of an obstacle's position lie from its true law. */
export function obstacleRadius(options: ObstacleRadiusOptions): ObstacleRadius {
  const checked = parse(obstacleRadiusSchema, options, '');
  const { delta = DEFAULT_DELTA, order = 1 } = checked;
  const random = new RandomStream(('seed' in checked ? checked.seed : undefined) ?? DEFAULT_SEED, 'obstacle radius');
  const gaussianClaim = `samples of this Gaussian lie further from it with probability at most ${delta}.`;
  switch (checked.method) {
    case 'concentration': {
      const radius = concentrationRadius(readGaussian(checked, order), delta, random);
      return { radius, certified: true, statement: `By Gaussian concentration, independent ${gaussianClaim}` };
    }
    case 'quantile': {
      const sampling = readGaussian(checked, order);
      const radius = upperQuantile(() => drawDistance(sampling, random), delta, checked.samples, checked.trials);
      return { radius, certified: false, statement: `Up to the error of a simulation, independent ${gaussianClaim}` };
    }
    case 'bootstrap':
      return {
        radius: bootstrapRadius(checked.data, delta, order, random, checked.trials),
        certified: false,
        statement:
          'An estimate from resampling the data. It guarantees nothing, and misses what the data never showed.',
      };
    case 'lemma':
      return {
        radius: lemmaRadius(checked, delta, order),
        certified: false,
        statement:
          "The paper's Lemma 1 as printed, with constants that were not checked. It appears to bound the distance's " +
          `power ${2 * order}, not the distance, and its condition on the tails rules out Gaussians.`,
      };
  }
}
