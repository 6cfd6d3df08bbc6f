import type { Interval } from './figures.js';

/** The least and the greatest of the finite values, if there are any. */
export function rangeOf(values: Iterable<number>): Interval | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? [low, high] : undefined;
}
