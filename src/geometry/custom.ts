import { InputError } from '../input/errors.js';
import { badNumberError, readVectorInto } from '../math/read.js';
import { normalize } from '../math/vector.js';
import type { CustomShape } from './description.js';
import type { Shape } from './shape.js';

/** A user's shape. What it returns is checked, so that a NaN cannot pass for clearance. */
export class CheckedShape implements Shape {
  /** The user's functions get a copy, which they are free to change. */
  private readonly argument: Float64Array;

  constructor(
    private readonly shape: CustomShape,
    private readonly field: string,
    dimension: number,
  ) {
    this.argument = new Float64Array(dimension);
  }

  distance(point: Float64Array, gradient?: Float64Array): number {
    const { shape, argument, field } = this;
    argument.set(point);
    const distance = shape.distance(argument);
    if (!Number.isFinite(distance)) throw badNumberError(distance, `${field}.distance()`);
    if (!gradient) return distance;
    argument.set(point);
    const given = shape.gradient(argument);
    // The usual formulas give 0 or 0/0 at the centre, where any direction leads out.
    if (distance <= 0 && Number.isNaN(given?.[0])) gradient.fill(0);
    else readVectorInto(given, `${field}.gradient()`, gradient.length, gradient);
    if (normalize(gradient) > 0) return distance;
    if (distance > 0) throw new InputError(`${field}.gradient()`, 'zero outside the shape', 'a unit vector');
    gradient[0] = 1;
    return distance;
  }
}
