/** A check on noisy evidence cries wolf at most this often. */
export const FALSE_ALARM = 1e-9;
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
