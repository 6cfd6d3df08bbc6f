// Printing and parsing a request's samples as decimals takes far longer than planning with them.
import { InputError, describe } from '../input/errors.js';
import { checkKeys } from '../input/schema.js';
import { blockOf } from '../io/json/block.js';

const MOST_AXES = 3;
/** Vectors and matrices become plain lists, which every field takes, until a message has had this many entries. */
const MOST_LISTED = 1_000_000;

type Parent = Record<string, unknown>;

function decode({ float64, shape }: Parent, field: string): { data: Float64Array; shape: number[] } {
  const isSize = (size: unknown): boolean => Number.isInteger(size) && (size as number) > 0;
  if (!Array.isArray(shape) || shape.length === 0 || shape.length > MOST_AXES || !shape.every(isSize)) {
    throw new InputError(`${field}.shape`, describe(shape), `1 to ${MOST_AXES} whole numbers above 0`);
  }
  const count = (shape as number[]).reduce((product, size) => product * size);
  const bytes = count * Float64Array.BYTES_PER_ELEMENT;
  if (typeof float64 === 'string' && float64.length === 4 * Math.ceil(bytes / 3)) {
    const buffer = Buffer.allocUnsafeSlow(bytes);
    if (buffer.write(float64, 'base64') === bytes) return { data: new Float64Array(buffer.buffer, 0, count), shape };
  }
  throw new InputError(`${field}.float64`, describe(float64), `the base64 of ${count} little-endian doubles`);
}

function listOf(data: Float64Array, start: number, length: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < length; i++) list.push(data[start + i]);
  return list;
}

function startsWithNumber(value: unknown): boolean {
  return Array.isArray(value) ? startsWithNumber(value[0]) : typeof value === 'number';
}

/** Replaces each `{ float64, shape }` inside `params` by its numbers. */
export function unpackArrays(params: object): void {
  let listed = 0;
  const unpack = (packed: Parent, field: string): unknown => {
    checkKeys(packed, field, ['float64', 'shape']);
    const { data, shape } = decode(packed, field);
    if (shape.length === MOST_AXES || (listed += data.length) > MOST_LISTED) return blockOf(data, shape);
    if (shape.length === 1) return listOf(data, 0, data.length);
    return Array.from({ length: shape[0] }, (_, row) => listOf(data, row * shape[1], shape[1]));
  };
  const visit = (parent: object, path: string): void => {
    const isArray = Array.isArray(parent);
    if ('stride' in parent || startsWithNumber(parent)) return;
    for (const key of Object.keys(parent)) {
      const value = (parent as Parent)[key];
      if (typeof value !== 'object' || value === null) continue;
      const field = isArray ? `${path}[${key}]` : path ? `${path}.${key}` : key;
      if ('float64' in value) (parent as Parent)[key] = unpack(value as Parent, field);
      else visit(value, field);
    }
  };
  visit(params, '');
}
