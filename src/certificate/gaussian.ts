const ITERATIONS = 40;

/**
 * The length that a standard Gaussian vector passes with probability at most `risk`, by Chernoff's bound. It holds as
 * well for the peak of any continuous martingale that is no noisier. Its square x solves
 * (x / d)^(d / 2) exp(-(x - d) / 2) = risk, and is approached from above.
 */
export function kappa(dimension: number, risk: number): number {
  const base = dimension - 2 * Math.log(risk);
  let square = 2 * base;
  for (let i = 0; i < ITERATIONS; i++) square = base + dimension * Math.log(square / dimension);
  return Math.sqrt(square);
}

/** The 2p-norm of a standard Gaussian vector's length. */
export function lengthNorm(dimension: number, order: number): number {
  let moment = 1;
  for (let i = 0; i < order; i++) moment *= dimension + 2 * i;
  return moment ** (1 / (2 * order));
}

/** What a standard Gaussian passes with this probability, within 4.5e-4: Abramowitz and Stegun, 26.2.23. */
export function upperQuantile(probability: number): number {
  if (probability > 0.5) return -upperQuantile(1 - probability);
  const t = Math.sqrt(-2 * Math.log(probability));
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}
