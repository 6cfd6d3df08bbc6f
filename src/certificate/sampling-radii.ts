import { symmetricEigen } from '../math/decompose.js';
import { add, diagonal, multiply, zeros } from '../math/matrix.js';
import { RandomStream } from '../math/random.js';
import type { Settings } from '../planner/request/settings.js';
import { concentrationRadius } from './obstacle/sampling-error.js';
import type { CertifiedLoop } from './period-motion.js';

/** The probability, per obstacle, of drawing samples that the certified radius does not cover. */
export const SAMPLING_DELTA = 0.05;

/** The radius for a standard Gaussian takes a simulation, and most scenarios need the same one. */
const standardRadii = new Map<string, number>();

function standardRadius(samples: number, dimension: number, order: number): number {
  const key = [samples, dimension, order].join();
  const sampling = { sigma: new Array<number>(dimension).fill(1), samples, order };
  const radius = standardRadii.get(key) ?? concentrationRadius(sampling, SAMPLING_DELTA, new RandomStream(1, key));
  standardRadii.set(key, radius);
  return radius;
}

/**
 * rho_z at stages 1 to K, for the most uncertain obstacle. The planner pairs each of an obstacle's samples with one of
 * the robot's, so their differences are independent draws of one Gaussian, and its radius covers the sampling of both.
 */
export function samplingRadii(
  { system: { dimension }, planner, obstacles, samples }: CertifiedLoop,
  { positionRoots }: Settings,
): number[] {
  const { dt, horizon, risk } = planner;
  const unitRadius = standardRadius(samples, dimension, risk.order ?? 1);
  return Array.from({ length: horizon }, (_, index) => {
    const root = positionRoots?.[index] ?? zeros(dimension, dimension);
    const robot = multiply(root, root);
    const relative = obstacles.map(({ noise, positionNoise }) =>
      add(robot, diagonal(noise.map((entry, axis) => (index + 1) * (entry * dt) ** 2 + positionNoise[axis] ** 2))),
    );
    const variances = [robot, ...relative].flatMap((matrix) => symmetricEigen(matrix).values);
    return unitRadius * Math.sqrt(variances.reduce((most, variance) => Math.max(most, variance), 0));
  });
}
