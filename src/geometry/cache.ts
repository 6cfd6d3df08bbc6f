import type { ShapeDescription } from './description.js';
import { readShape } from './read.js';
import type { Shape } from './shape.js';

/** Stands in a copy for anything that is not plain data, and equals nothing. */
const OPAQUE = Symbol('opaque');

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** The copy of a plain object. */
class Fields {
  readonly keys: string[];
  readonly values: unknown[];

  constructor(object: Record<string, unknown>) {
    this.keys = Object.keys(object);
    this.values = Object.values(object).map(copyOf);
  }

  matches(object: unknown): boolean {
    if (!isPlain(object)) return false;
    let count = 0;
    for (const key in object) {
      if (key !== this.keys[count] || !isSame(this.values[count++], object[key])) return false;
    }
    return count === this.keys.length;
  }
}

function copyOf(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'string' || value === undefined) return value;
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, copyOf);
  // A custom shape may hold anything, and an `ndarray` is not its entries.
  return isPlain(value) && typeof value.type === 'string' && value.type !== 'custom' ? new Fields(value) : OPAQUE;
}

function isSame(copy: unknown, value: unknown): boolean {
  if (!Array.isArray(copy)) return copy instanceof Fields ? copy.matches(value) : copy === value;
  if (!(Array.isArray(value) || value instanceof Float64Array) || value.length !== copy.length) return false;
  for (let i = 0; i < copy.length; i++) if (copy[i] !== value[i] && !isSame(copy[i], value[i])) return false;
  return true;
}

/** Reads a shape again only when its description has changed, whether in place or as a new object. */
export class ShapeCache {
  private shape?: Shape;
  private copy: unknown = OPAQUE;

  constructor(
    private readonly field: string,
    private readonly dimension: number,
  ) {}

  read(description: ShapeDescription): Shape {
    if (this.shape && isSame(this.copy, description)) return this.shape;
    this.shape = readShape(description, this.field, this.dimension);
    this.copy = copyOf(description);
    return this.shape;
  }
}
