import type { Timing } from './results.js';

/** By nearest rank, so that the result is a value that was measured. */
export function quantile(values: readonly number[], level: number): number {
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil(level * values.length) - 1)];
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function timingOf(milliseconds: readonly number[]): Timing {
  const [median, p99, worst] = [0.5, 0.99, 1].map((level) => quantile(milliseconds, level));
  return { timed: milliseconds.length, median, p99, worst };
}
