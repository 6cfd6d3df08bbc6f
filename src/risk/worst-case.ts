/**
 * The largest probability of collision over all laws within `reach` of equally likely samples, in the Wasserstein
 * distance of order 2p. `distances` are the samples' signed distances from the obstacle, in the same unit as `reach`.
 *
 * With c_s = (distance_s / reach)_+^2p, the dual is the least of gamma + mean (1 - gamma c_s)_+ over gamma >= 0. That is
 * convex and piecewise linear, so it is least at 0 or at a kink, gamma = 1 / c_s.
 */
export function worstCaseOfSamples(distances: ArrayLike<number>, reach: number, order: number): number {
  const costs = Float64Array.from(distances, (distance) => (Math.max(distance, 0) / reach) ** (2 * order)).sort();
  let least = 1;
  let cheaper = 0;
  costs.forEach((cost, rank) => {
    if (cost > 0 && cheaper < Infinity) least = Math.min(least, 1 / cost + (rank - cheaper / cost) / costs.length);
    cheaper += cost;
  });
  return least;
}
