import { withRoom } from '../math/vector.js';

/** Keeps 0.07 * 100 from counting as a little more than 7 samples. */
const WHOLE_NUMBER_ROUNDING = 1e-12;
/** A shift need only be close enough not to cost anything. */
const SHIFT_TOLERANCE = 1e-11;
const MOST_NEWTON_STEPS = 40;

/** base ** exponent, quick for the exponents of order 1. */
export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  return exponent === 1 ? base : base ** exponent;
}

/**
 * The smallest beta * N of N values. They form a heap whose first entry is the largest: the edge, which has the
 * fractional weight.
 */
export class Tail {
  values = new Float64Array(4);
  samples = new Int32Array(4);
  size = 0;
  /** Entries beyond beta * N. The weights hold once `dropEdge` has removed them. */
  spare = 0;
  private edgeWeight = 1;
  private innerWeight = 1;

  /** Empties the tail, for values to be offered. It takes up to `spare` more than beta * N. */
  open(beta: number, count: number, spare: number = 0): void {
    const mass = beta * count;
    const size = Math.ceil(mass * (1 - WHOLE_NUMBER_ROUNDING));
    this.innerWeight = 1 / mass;
    this.edgeWeight = 1 - (size - 1) / mass;
    this.size = Math.min(size + spare, count);
    this.spare = this.size - size;
    if (this.size > this.values.length) {
      this.values = withRoom(this.values, this.size);
      this.samples = withRoom(this.samples, this.size);
    }
    for (let i = 0; i < this.size; i++) this.values[i] = Infinity;
  }

  /** Puts a value that is below the edge in its place, and returns the new edge. */
  replaceEdge(value: number, sample: number): number {
    this.sink(0, value, sample);
    return this.values[0];
  }

  /** Makes a heap again of values that were changed in place. */
  restoreOrder(): void {
    for (let rank = (this.size >> 1) - 1; rank >= 0; rank--) this.sink(rank, this.values[rank], this.samples[rank]);
  }

  private sink(hole: number, value: number, sample: number): void {
    const { values, samples, size } = this;
    for (let child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && values[child + 1] > values[child]) child++;
      if (values[child] <= value) break;
      values[hole] = values[child];
      samples[hole] = samples[child];
      hole = child;
    }
    values[hole] = value;
    samples[hole] = sample;
  }

  /** Offers the first `count` entries of a list to a tail that was just opened. */
  offerAll(list: Float64Array, count: number): void {
    let edge = Infinity;
    for (let sample = 0; sample < count; sample++) {
      if (list[sample] < edge) edge = this.replaceEdge(list[sample], sample);
    }
  }

  /** Removes the largest entry, and returns its sample. */
  dropEdge(): number {
    const dropped = this.samples[0];
    this.size--;
    this.spare--;
    this.replaceEdge(this.values[this.size], this.samples[this.size]);
    return dropped;
  }

  /** The weights add up to 1. */
  weight(rank: number): number {
    return rank === 0 ? this.edgeWeight : this.innerWeight;
  }

  mean(): number {
    let sum = 0;
    for (let rank = 0; rank < this.size; rank++) sum += this.weight(rank) * this.values[rank];
    return sum;
  }

  /**
   * The root of the mean of (value - shift)_+ ^ exponent. Where that is zero, it goes on as the edge's own value, so
   * that it still tells how deep inside a point is.
   */
  powerMean(exponent: number, shift: number = 0): number {
    const edge = this.values[0] - shift;
    if (edge <= 0) return edge;
    // Ratios to the edge cannot overflow at a high order.
    let sum = this.edgeWeight;
    for (let rank = 1; rank < this.size; rank++) {
      const ratio = (this.values[rank] - shift) / edge;
      if (ratio > 0) sum += this.innerWeight * power(ratio, exponent);
    }
    return edge * (exponent === 2 ? Math.sqrt(sum) : sum ** (1 / exponent));
  }

  /** The shift that takes `powerMean` to a threshold, by Newton's method from below. */
  shiftTo(threshold: number, exponent: number): number {
    if (threshold <= 0) return this.values[0] - threshold;
    let shift = this.mean() - threshold;
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      const mean = this.powerMean(exponent, shift);
      if (mean - threshold <= SHIFT_TOLERANCE * threshold) break;
      let slope = 0;
      for (let rank = 0; rank < this.size; rank++) {
        slope += this.weight(rank) * power(Math.max(0, this.values[rank] - shift) / mean, exponent - 1);
      }
      shift += (mean - threshold) / slope;
    }
    return shift;
  }
}
