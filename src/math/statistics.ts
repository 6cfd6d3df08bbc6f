/** The standard normal's 97.5% quantile. */
const Z_95 = 1.959963984540054;

/** Wilson's 95% interval for a probability, after `hits` in `trials`. It stays useful at 0 hits. */
export function wilsonInterval(hits: number, trials: number): { low: number; high: number } {
  const square = Z_95 * Z_95;
  const centre = (hits + square / 2) / (trials + square);
  const reach = (Z_95 * Math.sqrt((hits * (trials - hits)) / trials + square / 4)) / (trials + square);
  return { low: hits === 0 ? 0 : centre - reach, high: hits === trials ? 1 : centre + reach };
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample standard deviation, of at least two values. */
export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function largest(values: ArrayLike<number>): number {
  let result = -Infinity;
  for (let i = 0; i < values.length; i++) result = Math.max(result, values[i]);
  return result;
}
