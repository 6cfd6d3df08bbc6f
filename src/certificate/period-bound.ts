import { LIMITS } from '../input/limits.js';
import { spectralNorm } from '../math/decompose.js';
import { RandomStream } from '../math/random.js';
import { largest } from '../math/statistics.js';
import type { Settings } from '../planner/request/settings.js';
import type { Bound } from './bound.js';
import { lengthNorm } from './gaussian.js';
import { type Noises, type ObstacleLaw, spreadOf } from './obstacle/laws.js';
import { concentrationRadius } from './obstacle/sampling-error.js';
import type { CertifiedLoop } from './options.js';
import { ForcingModel } from './system/forcing.js';
import { Wander } from './system/motion.js';
import { errorResponse } from './system/system-radius.js';
import { SAMPLING_DELTA } from './tuning.js';

/** The radius for a standard Gaussian takes a simulation, and most loops need the same one. */
const standardRadii = new Map<string, number>();

function standardRadius(samples: number, dimension: number, order: number): number {
  const key = [samples, dimension, order].join();
  const sampling = { sigma: new Array<number>(dimension).fill(1), samples, order };
  const radius = standardRadii.get(key) ?? concentrationRadius(sampling, SAMPLING_DELTA, new RandomStream(1, key));
  standardRadii.set(key, radius);
  return radius;
}

/** The standard deviation of the robot's position relative to an obstacle's, at its widest. */
export function relativeSpread(
  { positionRoots, options }: Settings,
  obstacles: readonly Noises[],
  stage: number,
): number {
  const robot = positionRoots ? spectralNorm(positionRoots[stage - 1]) : 0;
  return Math.hypot(robot, Math.max(0, ...obstacles.map((law) => spreadOf(law, options.dt, stage))));
}

/**
 * rho_z at a stage, for the most uncertain obstacle. The planner pairs each of an obstacle's samples with one of the
 * robot's, so their differences are independent draws of one Gaussian, and its radius covers the sampling of both.
 */
export function samplingRadius(
  settings: Settings,
  obstacles: readonly ObstacleLaw[],
  stage: number,
  order: number,
): number {
  // More samples than `risk.samples` lie no further from their law.
  const count = Math.min(settings.sampleCount, ...obstacles.map(({ sampleCount }) => sampleCount ?? Infinity));
  return standardRadius(count, settings.measure.dimension, order) * relativeSpread(settings, obstacles, stage);
}

/**
 * The order q at which a period is certified. A power mean grows with its order, so the planner's constraint holds at
 * every order above its own. Markov's inequality is sharpest for a Gaussian near ln(1 / beta).
 */
export function certifiedOrder({ measure: { beta, exponent } }: Settings): number {
  return Math.max(exponent / 2, Math.min(LIMITS.order, Math.round(-Math.log(beta))));
}

/**
 * A risk of beta per obstacle until the next plan. A collision depends on the relative position alone, and there the
 * planner's constraint covers every law within tau beta^(1/2q) of the samples. The true law is within the sum of the
 * parts, by the triangle inequality.
 */
export function periodBound({ design, settings, bounds, holds, inputSize }: CertifiedLoop): Bound {
  const { position, dimension } = design.system;
  const order = certifiedOrder(settings);
  const forcingModel = new ForcingModel(design, bounds, order, holds);
  const error = errorResponse(design, position, holds);
  const robotWander = inputSize < Infinity ? new Wander(design, order, holds) : undefined;
  // Simulated now, so that the first plan does not wait for it.
  standardRadius(settings.sampleCount, dimension, order);
  // A step takes back one jitter and adds another.
  const stepSpread = (law: ObstacleLaw): number =>
    Math.hypot(spreadOf(law, settings.options.dt), largest(law.positionNoise));

  return {
    parts({ adaptiveState, nominalSize, obstacles }) {
      const forcing = forcingModel.from(adaptiveState, nominalSize);
      const obstacleWander = lengthNorm(dimension, order) * Math.max(0, ...obstacles.map(stepSpread));
      return {
        system: error.after(holds, forcing),
        obstacle: samplingRadius(settings, obstacles, 1, order),
        wander: robotWander ? robotWander.under(forcing) + obstacleWander : 0,
      };
    },
    weight: (beta) => beta ** (-1 / (2 * order)),
  };
}
