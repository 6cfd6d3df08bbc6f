// The pieces that the schemas are made of.
import * as z from 'zod';
import { isList } from './errors.js';
import { LIMITS } from './limits.js';

export const bounded = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);
export const nonNegative = z.number().min(0).max(LIMITS.magnitude);
export const positive = z.number().positive().max(LIMITS.magnitude);
export const probability = z.number().gt(0).lt(1);
/** p, for the Wasserstein distance of order 2p. */
export const wassersteinOrder = z.number().min(1).max(LIMITS.order);

/** True for an `ndarray`. */
export function isNdArray(value: unknown): value is { shape: number[]; get: (...index: number[]) => unknown } {
  if (typeof value !== 'object' || value === null) return false;
  return 'shape' in value && 'stride' in value && 'get' in value && typeof value.get === 'function';
}

function nestedLists(depth: number, entry: object): object {
  return depth === 0 ? entry : { anyOf: [entry, { type: 'array', items: nestedLists(depth - 1, entry) }] };
}

/**
 * A field that holds numbers nested up to `depth` deep, as lists, typed arrays or an `ndarray`. The schema checks only
 * the outer kind: the reader that knows the sizes checks the entries, in one pass and without a copy.
 * Its metadata is the JSON Schema, for `z.toJSONSchema(schema, { unrepresentable: 'any' })`.
 */
export function numbers<Type>(depth: number, description: string, allowNull: boolean = false): z.ZodCustom<Type, Type> {
  const entry = { type: allowNull ? ['number', 'null'] : 'number' };
  const isNumbers = (value: unknown): boolean => typeof value === 'number' || isList(value) || isNdArray(value);
  return z
    .custom<Type>(isNumbers, ['a number', 'a list of numbers', 'a matrix', 'nested lists of numbers'][depth])
    .meta({ description, ...nestedLists(depth, entry) });
}

/** A list, or one entry on its own, which is how MATLAB writes a list of one. */
export function oneOrMany<Entry extends z.ZodType>(entry: Entry, most: number): z.ZodUnion<[z.ZodArray<Entry>, Entry]> {
  return z.union([z.array(entry).max(most), entry]);
}

/** The entries of a `oneOrMany` field. */
export function asList<Entry>(value: Entry | readonly Entry[] | undefined): readonly Entry[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value as Entry];
}
