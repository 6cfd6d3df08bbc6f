import { isList } from '../input/errors.js';
import { isNdArray } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { ForecastErrors } from '../planner/request/forecast-errors.js';

function toLists(array: { shape: number[]; get: (...index: number[]) => unknown }, index: number[]): unknown {
  if (index.length === array.shape.length) return array.get(...index);
  return Array.from({ length: array.shape[index.length] }, (_, i) => toLists(array, [...index, i]));
}

/**
 * A copy of a request, or of a part of one, that the caller's later writes do not reach. An `ndarray` becomes lists.
 * Maps, prepared errors and custom shapes are not data, and stay themselves.
 */
export function snapshot<Value>(value: Value, depth: number = 0): Value {
  if (typeof value !== 'object' || value === null || depth > LIMITS.nesting) return value;
  if (Array.isArray(value)) return value.map((entry) => snapshot(entry, depth + 1)) as Value;
  if (isList(value)) return (value as unknown as Float64Array).slice() as Value;
  if (isNdArray(value)) return toLists(value, []) as Value;
  const entries = Object.entries(value);
  const isData = !('distance' in value) && !(value instanceof ForecastErrors);
  return isData
    ? (Object.fromEntries(entries.map(([key, entry]) => [key, snapshot(entry, depth + 1)])) as Value)
    : value;
}
