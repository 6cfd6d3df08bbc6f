/**
 * The clearance tau, in metres, that the tail of the sampled distances must keep for the probability of collision to
 * stay below `beta` over a Wasserstein ball of the given radius and of order 2 * `order`.
 * `positionNorm` is the spectral norm of the position matrix; at 1 the first factor is the paper's sqrt(2).
 */
export function clearanceThreshold(radius: number, beta: number, order: number, positionNorm: number): number {
  return (Math.hypot(1, positionNorm) * radius) / beta ** (1 / (2 * order));
}
