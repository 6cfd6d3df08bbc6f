// Reading the arguments of a step, without allocating.
import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { type VectorLike, readVectorInto } from '../math/read.js';

/** The general reader sees every kind of list, and so boxes their numbers. This copy of its common case does not. */
export function load(value: VectorLike, field: string, target: Float64Array): void {
  const { length } = target;
  let i = 0;
  if (value instanceof Float64Array) {
    if (value.length === length) for (; i < length && Math.abs(value[i]) <= LIMITS.magnitude; i++) target[i] = value[i];
  } else if (Array.isArray(value) && value.length === length) {
    for (; i < length && typeof value[i] === 'number' && Math.abs(value[i]) <= LIMITS.magnitude; i++)
      target[i] = value[i];
  }
  if (i < length) readVectorInto(value, field, length, target);
}

export function checkOut(out: unknown, length: number): void {
  if (out instanceof Float64Array && out.length === length) return;
  throw new InputError('out', describe(out), `a Float64Array of ${length}`);
}
