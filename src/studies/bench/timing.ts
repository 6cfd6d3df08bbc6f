import * as z from 'zod';

/** Milliseconds of the whole call, over the plans that were timed. */
export const timingSchema = z.object({ timed: z.int(), median: z.number(), p99: z.number(), worst: z.number() });

export type Timing = z.output<typeof timingSchema>;

/** By nearest rank, so that each result is a value that was measured. */
export function quantiles(values: readonly number[], levels: readonly number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  // 0.07 * 100 is a little over 7.
  return levels.map((level) => sorted[Math.max(0, Math.ceil(level * sorted.length - 1e-9) - 1)]);
}

export function timingOf(milliseconds: readonly number[]): Timing {
  const [median, p99, worst] = quantiles(milliseconds, [0.5, 0.99, 1]);
  return { timed: milliseconds.length, median, p99, worst };
}
