export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** By nearest rank, so that the result is a value that was measured. */
export function quantile(values: readonly number[], level: number): number {
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil(level * values.length) - 1)];
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}
