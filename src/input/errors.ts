const LONGEST_QUOTE = 60;

/** A short description of any value, for the "found" part of a message. */
export function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}...` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (isList(value)) return `a list of ${value.length}`;
  return 'an object';
}

/** True for an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Bad input. Whatever threw it is unchanged and stays usable. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    /** Path of the offending field, such as `planner.cost.R`. */
    readonly field: string,
    readonly found: string,
    readonly expected: string,
  ) {
    super(`${field}: found ${found}, expected ${expected}`);
  }
}
