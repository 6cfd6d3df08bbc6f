// Printing and parsing a request's samples as decimals takes far longer than planning with them.
import { readSync } from 'node:fs';
import { InputError, describe } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { checkKeys } from '../input/schema.js';
import { blockOf } from '../io/json/block.js';
import { checkCount } from '../math/read.js';
import type { Plan } from '../planner/request/plan.js';

const MOST_AXES = 3;
/** Vectors and matrices become plain lists, which every field takes, until a message has had this many entries. */
const MOST_LISTED = 1_000_000;

type Parent = Record<string, unknown>;

function readShape(shape: unknown, field: string): number[] {
  const isSize = (size: unknown): boolean => Number.isInteger(size) && (size as number) > 0;
  if (Array.isArray(shape) && shape.length > 0 && shape.length <= MOST_AXES && shape.every(isSize)) return shape;
  throw new InputError(field, describe(shape), `1 to ${MOST_AXES} whole numbers above 0`);
}

/** `source` is base64, or an offset in the file of arrays. */
function readDoubles(source: unknown, count: number, field: string, file?: number): Float64Array {
  const bytes = count * Float64Array.BYTES_PER_ELEMENT;
  const buffer = Buffer.allocUnsafe(bytes);
  const isOffset = file !== undefined && Number.isSafeInteger(source) && (source as number) >= 0;
  const isWhole = isOffset
    ? readSync(file, buffer, 0, bytes, source as number) === bytes
    : typeof source === 'string' &&
      source.length === 4 * Math.ceil(bytes / 3) &&
      buffer.write(source, 'base64') === bytes;
  if (isWhole) return new Float64Array(buffer.buffer, buffer.byteOffset, count);
  const place = file === undefined ? '' : ', or their offset in the file of --arrays';
  throw new InputError(field, describe(source), `the base64 of ${count} little-endian doubles${place}`);
}

function listOf(data: Float64Array, start: number, length: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < length; i++) list.push(data[start + i]);
  return list;
}

function startsWithNumber(value: unknown): boolean {
  return Array.isArray(value) ? startsWithNumber(value[0]) : typeof value === 'number';
}

/** Replaces each `{ float64, shape }` inside `params` by its numbers. `file` is the descriptor of `--arrays`. */
export function unpackArrays(params: object, file?: number): void {
  let [total, listed] = [0, 0];
  const unpack = (packed: Parent, field: string): unknown => {
    checkKeys(packed, field, ['float64', 'shape']);
    const shape = readShape(packed.shape, `${field}.shape`);
    const count = shape.reduce((product, size) => product * size);
    checkCount((total += count), LIMITS.sampleCoordinates, `${field}.shape`, 'packed numbers in one message');
    const data = readDoubles(packed.float64, count, `${field}.float64`, file);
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

function pack(rows: readonly number[][]): object {
  if (rows.length === 0) return rows;
  const shape = [rows.length, rows[0].length];
  const bytes = Buffer.allocUnsafe(shape[0] * shape[1] * Float64Array.BYTES_PER_ELEMENT);
  const data = new Float64Array(bytes.buffer, bytes.byteOffset, shape[0] * shape[1]);
  rows.forEach((row, i) => data.set(row, i * shape[1]));
  return { float64: bytes.toString('base64'), shape };
}

export function packPlan(plan: Plan): object {
  return { ...plan, inputs: pack(plan.inputs), states: pack(plan.states), margins: pack(plan.margins) };
}
