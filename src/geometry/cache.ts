import type { ShapeDescription } from './description.js';
import { readShape } from './read.js';
import type { Shape } from './shape.js';

/** Stands in a copy for anything that is not plain data, and equals nothing. */
const OPAQUE = Symbol('opaque');

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function copyOf(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, copyOf);
  return OPAQUE;
}

function isSame(copy: unknown, value: unknown): boolean {
  if (!Array.isArray(copy)) return copy === value;
  if (!(Array.isArray(value) || value instanceof Float64Array) || value.length !== copy.length) return false;
  for (let i = 0; i < copy.length; i++) if (copy[i] !== value[i] && !isSame(copy[i], value[i])) return false;
  return true;
}

/** Reads a shape again only when its description has changed, whether in place or as a new object. */
export class ShapeCache {
  private shape?: Shape;
  private keys: string[] = [];
  private values: unknown[] = [];

  constructor(
    private readonly field: string,
    private readonly dimension: number,
  ) {}

  read(description: ShapeDescription): Shape {
    if (this.shape && this.matches(description)) return this.shape;
    this.shape = readShape(description, this.field, this.dimension);
    const isData = description.type !== 'custom';
    this.keys = isData ? Object.keys(description) : [];
    this.values = isData ? Object.values(description).map(copyOf) : [];
    return this.shape;
  }

  private matches(description: unknown): boolean {
    if (!isPlain(description)) return false;
    let count = 0;
    for (const key in description) {
      if (key !== this.keys[count] || !isSame(this.values[count++], description[key])) return false;
    }
    return count > 0 && count === this.keys.length;
  }
}
