import { copyRun, withRoom } from '../math/vector.js';
import type { Cloud } from './cloud.js';
import { Tail, power } from './tail.js';

/** Any shift is valid, so it need only be close enough not to cost anything. */
const SHIFT_TOLERANCE = 1e-11;
const MOST_NEWTON_STEPS = 40;

/** The shift that takes the tail's power mean to the threshold, by Newton's method from below. */
function tightShift(tail: Tail, exponent: number, threshold: number): number {
  let shift = tail.mean() - threshold;
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const mean = tail.powerMean(exponent, shift);
    if (mean - threshold <= SHIFT_TOLERANCE * threshold) break;
    let slope = 0;
    for (let rank = 0; rank < tail.size; rank++) {
      slope += tail.weight(rank) * power(Math.max(0, tail.values[rank] - shift) / mean, exponent - 1);
    }
    shift += (mean - threshold) / slope;
  }
  return shift;
}

/**
 * One stage's risk constraint, made convex around an anchor. Sample s gets the affine function
 * `offsets[s] + slopes[s]' (position - anchor)`, in metres, and wherever the mean of their tail is at least 0, the true
 * constraint holds. That is so for any anchor: a distance lies above its tangent, and so does a power of it.
 */
export class Minorant {
  count = 0;
  offsets = new Float64Array(0);
  /** count x dimension. */
  slopes = new Float64Array(0);
  readonly anchor: Float64Array;
  /** Of the last `selectTail`. */
  readonly tail = new Tail();
  private values = new Float64Array(0);
  private beta = 1;
  private readonly vector: Float64Array;

  constructor(readonly dimension: number) {
    this.anchor = new Float64Array(dimension);
    this.vector = new Float64Array(dimension);
  }

  linearize(cloud: Cloud, stage: number, path: Float64Array, at: number, threshold: number): void {
    const { dimension, tail } = this;
    const { count } = cloud;
    const { beta, exponent } = cloud.measure;
    this.count = count;
    this.beta = beta;
    this.values = withRoom(this.values, count);
    const offsets = (this.offsets = withRoom(this.offsets, count));
    const slopes = (this.slopes = withRoom(this.slopes, count * dimension));
    copyRun(this.anchor, 0, path, at, dimension);
    cloud.allDistances(stage, this.anchor, offsets, slopes);
    tail.select(offsets, count, beta);
    // The power's tangent touches where the constraint would be tight. At the distance itself, it would be flat inside.
    const edge = tail.values[0];
    const shift = tightShift(tail, exponent, threshold);
    for (let sample = 0; sample < count; sample++) {
      const distance = offsets[sample];
      const lifted = (distance < edge ? distance : edge) - shift;
      const touch = lifted > 0 ? lifted / threshold : 0;
      const factor = power(touch, exponent - 1);
      offsets[sample] = factor * distance - (threshold * ((exponent - 1) * factor * touch + 1)) / exponent;
      for (let i = sample * dimension, end = i + dimension; i < end; i++) slopes[i] *= factor;
    }
  }

  /** Selects the tail of the samples' functions at a position, with `spare` samples more. */
  selectTail(path: Float64Array, at: number, spare: number = 0): Tail {
    const { count, offsets, slopes, values, dimension, vector } = this;
    for (let i = 0; i < dimension; i++) vector[i] = path[at + i] - this.anchor[i];
    for (let sample = 0, from = 0; sample < count; sample++) {
      let value = offsets[sample];
      for (let i = 0; i < dimension; i++) value += slopes[from++] * vector[i];
      values[sample] = value;
    }
    this.tail.select(values, count, this.beta, spare);
    return this.tail;
  }
}
