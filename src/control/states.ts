import { LIMITS } from '../input/limits.js';
import type { Dynamics } from '../model/dynamics.js';

const TURN = 2 * Math.PI;

/** out = first - second, with angles taken the short way round. `out` may be either of the two. */
export function subtractStates(
  { angles }: Pick<Dynamics, 'angles'>,
  first: Float64Array,
  second: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = first[i] - second[i];
  for (let k = 0; k < angles.length; k++) out[angles[k]] -= TURN * Math.round(out[angles[k]] / TURN);
}

/** False where a model is not defined, or has overflowed. */
export function isUsable(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) <= LIMITS.magnitude)) return false;
  return true;
}

export function zeroUnlessUsable(values: Float64Array): void {
  if (!isUsable(values)) values.fill(0);
}
