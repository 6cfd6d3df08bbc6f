import type { NdArray } from 'ndarray';
import { InputError, describe, isList } from '../input/errors.js';
import { isNdArray } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { type Matrix, diagonal, rowOf, zeros } from './matrix.js';

/** A list, a typed array or an `ndarray`. A number stands for a list of one. */
export type VectorLike = ArrayLike<number> | NdArray | number;

/** Rows of numbers, or an `ndarray`. A single row or column may be a flat list, and a 1 x 1 matrix a number. */
export type MatrixLike = readonly ArrayLike<number>[] | VectorLike | Matrix;

/** A limit per entry, where `null` or an infinity means none. One number holds for every entry. */
export type BoundsLike = ArrayLike<number | null> | NdArray | number;

const LONGEST_SIDE = 10_000;

export function isUsableNumber(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= LIMITS.magnitude;
}

export function badNumberError(value: unknown, field: string): InputError {
  const expected = Number.isFinite(value) ? `a size of at most ${LIMITS.magnitude.toExponential()}` : 'a finite number';
  return new InputError(field, describe(value), expected);
}

/** Any vector or matrix form as lists. */
function unwrap(value: unknown, field: string): ArrayLike<unknown> {
  if (isList(value)) return value;
  if (typeof value === 'number') return [value];
  if (!isNdArray(value)) throw new InputError(field, describe(value), 'a list of numbers');
  const { shape } = value;
  if (shape.length === 1) return Array.from({ length: shape[0] }, (_, i) => value.get(i));
  if (shape.length !== 2) throw new InputError(field, `an ndarray of shape ${shape.join(' x ')}`, 'one or two axes');
  return Array.from({ length: shape[0] }, (_, i) => Array.from({ length: shape[1] }, (_, j) => value.get(i, j)));
}

/** The entries of a vector, which may also come as a matrix of one row or one column. */
function entriesOf(value: unknown, field: string): ArrayLike<unknown> {
  const list = unwrap(value, field);
  const first = list[0];
  if (!isList(first)) return list;
  if (list.length === 1) return first;
  return Array.from(list, (row) => (isList(row) && row.length === 1 ? row[0] : row));
}

/** Reads `length` numbers into `target` at `offset`. */
export function readVectorInto(value: unknown, field: string, length: number, target: Float64Array, offset = 0): void {
  const entries = entriesOf(value, field);
  if (entries.length !== length) throw new InputError(field, describe(entries), `a list of ${length}`);
  for (let i = 0; i < length; i++) {
    const entry = entries[i];
    if (!isUsableNumber(entry)) throw badNumberError(entry, `${field}[${i}]`);
    target[offset + i] = entry;
  }
}

export function readVector(value: unknown, field: string, length = entriesOf(value, field).length): Float64Array {
  const result = new Float64Array(length);
  readVectorInto(value, field, length, result);
  return result;
}

/** Reads one number per entry, or one for them all. */
export function readEach(value: unknown, field: string, length: number): Float64Array {
  if (typeof value !== 'number') return readVector(value, field, length);
  if (!isUsableNumber(value)) throw badNumberError(value, field);
  return new Float64Array(length).fill(value);
}

/** The same for sizes or standard deviations, which cannot be negative. */
export function readNonNegative(value: unknown, field: string, length: number): Float64Array {
  const entries = readEach(value, field, length);
  const negative = entries.findIndex((entry) => entry < 0);
  if (negative < 0) return entries;
  throw new InputError(
    typeof value === 'number' ? field : `${field}[${negative}]`,
    String(entries[negative]),
    'at least 0',
  );
}

/** Reads limits, with `unbounded` (an infinity) where there is none. */
export function readBounds(value: unknown, field: string, length: number, unbounded: number): Float64Array {
  if (value === undefined) return new Float64Array(length).fill(unbounded);
  const entries = typeof value === 'number' ? new Array<number>(length).fill(value) : entriesOf(value, field);
  if (entries.length !== length) throw new InputError(field, describe(entries), `a list of ${length}`);
  return Float64Array.from(entries, (entry, i) => {
    if (isUsableNumber(entry)) return entry;
    if (entry === null || (typeof entry === 'number' && entry * Math.sign(unbounded) > 0)) return unbounded;
    throw new InputError(`${field}[${i}]`, describe(entry), `a finite number, or null or ${unbounded} for no limit`);
  });
}

/** Reads the `min` and `max` of the object at `field`, and refuses limits that cross. */
export function readRange(
  range: { min?: unknown; max?: unknown } | undefined,
  field: string,
  length: number,
): { min: Float64Array; max: Float64Array } {
  const min = readBounds(range?.min, `${field}.min`, length, -Infinity);
  const max = readBounds(range?.max, `${field}.max`, length, Infinity);
  const crossed = min.findIndex((lower, i) => lower > max[i]);
  if (crossed >= 0) {
    const expected = `at most ${field}.max[${crossed}], which is ${max[crossed]}`;
    throw new InputError(`${field}.min[${crossed}]`, String(min[crossed]), expected);
  }
  return { min, max };
}

/** Reads a matrix. The sizes that are known decide whether a flat list is a row or a column. */
export function readMatrix(value: unknown, field: string, rows?: number, columns?: number): Matrix {
  let list = unwrap(value, field);
  let found = describe(list);
  if (list.length > 0 && !isList(list[0])) {
    const isColumn = columns === undefined ? rows !== 1 : columns === 1;
    list = isColumn ? Array.from(list, (entry) => [entry]) : [list];
  } else if (list.length > 0) {
    found = `a ${list.length} x ${(list[0] as ArrayLike<unknown>).length} matrix`;
  }
  const width = (list[0] as ArrayLike<unknown> | undefined)?.length ?? 0;
  if (width === 0 || list.length !== (rows ?? list.length) || width !== (columns ?? width)) {
    throw new InputError(field, found, describeSize(rows, columns));
  }
  if (Math.max(list.length, width) > LONGEST_SIDE || list.length * width > LIMITS.sampleCoordinates) {
    throw new InputError(field, found, `at most ${LONGEST_SIDE} rows or columns`);
  }
  const result = zeros(list.length, width);
  for (let i = 0; i < list.length; i++) readVectorInto(list[i], `${field}[${i}]`, width, result.data, i * width);
  return result;
}

/** Reads a matrix into `target`, with its rows `stride` apart. Nested lists are copied without an allocation. */
export function readRowsInto(
  value: unknown,
  field: string,
  rows: number,
  columns: number,
  target: Float64Array,
  first: number,
  stride: number,
): void {
  let isClean = Array.isArray(value) && value.length === rows;
  for (let i = 0; isClean && i < rows; i++) {
    const row = (value as ArrayLike<unknown>[])[i];
    isClean = row?.length === columns;
    for (let j = 0; isClean && j < columns; j++) {
      const entry = row[j];
      if (isUsableNumber(entry)) target[first + i * stride + j] = entry;
      else isClean = false;
    }
  }
  if (isClean) return;
  const matrix = readMatrix(value, field, rows, columns);
  for (let i = 0; i < rows; i++) target.set(rowOf(matrix, i), first + i * stride);
}

function describeSize(rows?: number, columns?: number): string {
  if (rows !== undefined && columns !== undefined) return `a ${rows} x ${columns} matrix`;
  if (rows !== undefined) return `a matrix of ${rows} rows`;
  return columns === undefined ? 'a matrix with entries' : `a matrix of ${columns} columns`;
}

/** Reads a square matrix, its diagonal as a list, or one number for the whole diagonal. */
export function readSquare(value: unknown, field: string, size: number): Matrix {
  const isFull = typeof value !== 'number' && isList(unwrap(value, field)[0]);
  return isFull ? readMatrix(value, field, size, size) : diagonal(readEach(value, field, size));
}

/** Refuses a count above its limit. */
export function checkCount(count: number, most: number, field: string, what: string): void {
  if (count > most) throw new InputError(field, `${count} ${what}`, `at most ${most}`);
}
