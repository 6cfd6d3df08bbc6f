import * as z from 'zod';
import { InputError } from '../input/errors.js';
import { numbers } from '../input/fields.js';
import { type BoundsLike, readBounds, readRange } from '../math/read.js';

export interface ActuatorLimits {
  min?: BoundsLike;
  max?: BoundsLike;
  /** The largest Euclidean norm of the input: a thrust limit. */
  norm?: number;
}

export const actuatorLimitsSchema = z.strictObject({
  min: numbers<BoundsLike>(1, 'Lower limits; null means none.', true).optional(),
  max: numbers<BoundsLike>(1, 'Upper limits; null means none.', true).optional(),
  norm: numbers<number>(0, 'The largest Euclidean norm.', true).optional(),
}) satisfies z.ZodType<ActuatorLimits>;

/** Keeps an input inside a box and a ball. */
export class Saturation {
  private readonly min: Float64Array;
  private readonly max: Float64Array;
  private readonly norm: number;
  /** The smallest input in the box. The way from any other to it stays in the box, and ends in the ball. */
  private readonly anchor: Float64Array;

  constructor(limits: ActuatorLimits | undefined, field: string, inputCount: number) {
    ({ min: this.min, max: this.max } = readRange(limits, field, inputCount));
    [this.norm] = readBounds(limits?.norm, `${field}.norm`, 1, Infinity);
    this.anchor = this.min.map((lower, i) => Math.min(Math.max(0, lower), this.max[i]));
    const least = Math.hypot(...this.anchor);
    if (this.norm <= least) throw new InputError(`${field}.norm`, String(this.norm), `more than ${least}`);
  }

  /** Limits the input in place, and says whether that changed it. */
  apply(input: Float64Array): boolean {
    const { min, max } = this;
    let isClipped = false;
    let square = 0;
    for (let i = 0; i < input.length; i++) {
      if (input[i] < min[i] || input[i] > max[i]) {
        input[i] = input[i] < min[i] ? min[i] : max[i];
        isClipped = true;
      }
      square += input[i] * input[i];
    }
    if (square <= this.norm * this.norm) return isClipped;
    this.shrinkToBall(input);
    return true;
  }

  /** Solves |anchor + share (input - anchor)| = norm for the share. */
  private shrinkToBall(input: Float64Array): void {
    const { anchor } = this;
    let square = 0;
    let overlap = 0;
    let room = this.norm * this.norm;
    for (let i = 0; i < input.length; i++) {
      const offset = input[i] - anchor[i];
      square += offset * offset;
      overlap += offset * anchor[i];
      room -= anchor[i] * anchor[i];
    }
    const share = room / (overlap + Math.sqrt(overlap * overlap + square * room));
    for (let i = 0; i < input.length; i++) input[i] = anchor[i] + share * (input[i] - anchor[i]);
  }
}
