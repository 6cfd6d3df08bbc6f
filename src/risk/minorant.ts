import { copyRun } from '../math/vector.js';
import type { Cloud } from './cloud.js';
import { Tail, power } from './tail.js';

/**
 * One stage's risk constraint, made convex around an anchor. Sample s gets the affine function
 * `offsets[s] + slopes[s]' (position - anchor)`, in metres, and wherever the mean of their tail is at least 0, the true
 * constraint holds. That is so for any anchor: a distance lies above its tangent, and so does a power of it.
 * A shape that is not convex needs one for each part that matters, and a turning body one for each corner.
 */
export class Minorant {
  offsets = new Float64Array(0);
  /** count x dimension. */
  slopes = new Float64Array(0);
  readonly anchor: Float64Array;
  /** After `linearize`, the tail at the anchor and the next sample to enter it. Only their functions are ready. */
  readonly tail = new Tail();
  runnerUp = 0;
  threshold = NaN;
  private cloud!: Cloud;
  private stage = 0;
  private edge = NaN;
  private shift = NaN;
  private isComplete = false;
  private witness?: Float64Array;
  private values = new Float64Array(0);
  private readonly vector: Float64Array;

  constructor(readonly dimension: number) {
    this.anchor = new Float64Array(dimension);
    this.vector = new Float64Array(dimension);
  }

  /** Of each sample's nearest part: to the anchor, or else to a `witness` pose. */
  linearize(
    cloud: Cloud,
    stage: number,
    path: Float64Array,
    at: number,
    threshold: number,
    witness?: Float64Array,
  ): void {
    const { dimension, tail } = this;
    this.witness = witness?.slice();
    this.cloud = cloud;
    this.stage = stage;
    this.threshold = threshold;
    this.isComplete = false;
    if (cloud.count > this.offsets.length) {
      this.values = new Float64Array(cloud.count);
      this.offsets = new Float64Array(cloud.count);
      this.slopes = new Float64Array(cloud.count * dimension);
    }
    copyRun(this.anchor, 0, path, at, dimension);
    if (witness) {
      for (let i = 0; i < cloud.count; i++) this.values[i] = cloud.distance(stage, i, path, at, undefined, witness);
      tail.open(cloud.beta, cloud.count, 1);
      tail.offerAll(this.values, cloud.count);
    } else {
      cloud.selectTail(stage, path, at, tail, 1);
    }
    this.runnerUp = tail.spare > 0 ? tail.dropEdge() : tail.samples[0];
    this.edge = tail.values[0];
    this.shift = tail.shiftTo(threshold, cloud.measure.exponent);
    for (let rank = 0; rank < tail.size; rank++) this.linearizeSample(tail.samples[rank]);
    this.linearizeSample(this.runnerUp);
  }

  /** Selects the tail of all the samples' functions at a position, with `spare` samples more. */
  selectTail(path: Float64Array, at: number, spare: number = 0): Tail {
    const { offsets, slopes, values, dimension, vector, tail } = this;
    const { count, beta } = this.cloud;
    if (!this.isComplete) for (let sample = 0; sample < count; sample++) this.linearizeSample(sample);
    this.isComplete = true;
    for (let i = 0; i < dimension; i++) vector[i] = path[at + i] - this.anchor[i];
    for (let sample = 0, from = 0; sample < count; sample++) {
      let value = offsets[sample];
      for (let i = 0; i < dimension; i++) value += slopes[from++] * vector[i];
      values[sample] = value;
    }
    tail.open(beta, count, spare);
    tail.offerAll(values, count);
    return tail;
  }

  private linearizeSample(sample: number): void {
    const { cloud, vector, dimension, threshold, edge } = this;
    const { exponent } = cloud.measure;
    const distance = cloud.distance(this.stage, sample, this.anchor, 0, vector, this.witness);
    // The power's tangent touches where the constraint would be tight. At the distance itself, it would be flat inside.
    const lifted = (distance < edge ? distance : edge) - this.shift;
    const touch = lifted > 0 ? lifted / threshold : 0;
    const factor = power(touch, exponent - 1);
    this.offsets[sample] = factor * distance - (threshold * ((exponent - 1) * factor * touch + 1)) / exponent;
    for (let i = 0; i < dimension; i++) this.slopes[sample * dimension + i] = factor * vector[i];
  }
}
