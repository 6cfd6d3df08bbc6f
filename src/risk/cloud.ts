import { Ball } from '../geometry/ball.js';
import type { Shape } from '../geometry/shape.js';
import { addScaled, withRoom } from '../math/vector.js';
import { Tail, power } from './tail.js';

const LONGEST_HINT = 64;

/** What the risk constraints of all obstacles share. */
export interface RiskMeasure {
  readonly beta: number;
  /** 2p. */
  readonly exponent: number;
  readonly robotRadius: number;
  readonly dimension: number;
}

/**
 * One obstacle's samples at every stage, less the robot's own sampled deviations, and the clearance that they leave:
 * the power mean of the tail of the signed distances. Stages count from 1.
 */
export class Cloud {
  shape: Shape = new Ball(0);
  /** Samples per stage. */
  count = 0;
  /** stages x count x dimension. */
  points = new Float64Array(0);
  /** stages x dimension: the mean of each stage's samples. */
  readonly centres: Float64Array;
  /** Per stage: how far from the centre a tail can lie, on average. */
  readonly spreads: Float64Array;
  /** The distances of the last `clearance`. */
  private readonly tail = new Tail();
  private bounds = new Float64Array(0);
  /** The samples of a recent tail. */
  private readonly likely = new Int32Array(LONGEST_HINT);
  private likelyCount = 0;
  private readonly relative: Float64Array;
  private readonly normal: Float64Array;

  constructor(
    readonly measure: RiskMeasure,
    readonly stages: number,
  ) {
    this.centres = new Float64Array(stages * measure.dimension);
    this.spreads = new Float64Array(stages);
    this.relative = new Float64Array(measure.dimension);
    this.normal = new Float64Array(measure.dimension);
  }

  resize(count: number): void {
    this.count = count;
    this.likelyCount = 0;
    const length = this.stages * count * this.measure.dimension;
    if (length > this.points.length || 4 * length < this.points.length) this.points = new Float64Array(length);
    this.bounds = withRoom(this.bounds, count);
  }

  /** Records where a stage's samples lie. `scatter` is the sum of their squared distances from their centre. */
  setScatter(stage: number, scatter: number): void {
    // By Cauchy-Schwarz, no tail's mean distance from the centre is larger.
    this.spreads[stage - 1] = Math.sqrt(Math.max(scatter, 0) / Math.max(1, this.measure.beta * this.count));
  }

  /** The signed distance between the robot at `path[at...]` and one sample. */
  distance(stage: number, sample: number, path: Float64Array, at: number, gradient?: Float64Array): number {
    const from = ((stage - 1) * this.count + sample) * this.measure.dimension;
    return this.distanceFrom(this.points, from, path, at, gradient);
  }

  /** The same for the obstacle at the mean of its samples. */
  meanDistance(stage: number, path: Float64Array, at: number, gradient?: Float64Array): number {
    return this.distanceFrom(this.centres, (stage - 1) * this.measure.dimension, path, at, gradient);
  }

  /** The root mean square distance of a stage's samples from their centre. */
  width(stage: number): number {
    return this.spreads[stage - 1] * Math.sqrt(Math.max(1, this.measure.beta * this.count) / this.count);
  }

  /** The sample that lies farthest in a direction. */
  outermost(stage: number, direction: Float64Array): number {
    const { points, count } = this;
    let outermost = 0;
    for (let sample = 0, at = (stage - 1) * count * direction.length, farthest = -Infinity; sample < count; sample++) {
      let along = 0;
      for (let i = 0; i < direction.length; i++) along += direction[i] * points[at++];
      if (along <= farthest) continue;
      farthest = along;
      outermost = sample;
    }
    return outermost;
  }

  /** A lower bound on `clearance` that costs one distance. */
  clearanceBound(stage: number, path: Float64Array, at: number): number {
    return this.meanDistance(stage, path, at) - this.spreads[stage - 1];
  }

  /** In metres. The constraint is that it reaches `clearanceThreshold`. It changes no faster than the position. */
  clearance(stage: number, path: Float64Array, at: number): number {
    this.selectTail(stage, path, at, this.tail, 0);
    return this.tail.powerMean(this.measure.exponent);
  }

  /** Fills `tail` with the smallest signed distances, and `spare` more. */
  selectTail(stage: number, path: Float64Array, at: number, tail: Tail, spare: number): void {
    const { shape, measure } = this;
    tail.open(measure.beta, this.count, spare);
    if (!(shape instanceof Ball)) return this.selectByTangent(stage, path, at, tail);
    if (measure.dimension === 2) this.selectNearestInPlane(stage, path, at, tail);
    else this.selectNearest(stage, path, at, tail);
    const reach = shape.radius + measure.robotRadius;
    for (let rank = 0; rank < tail.size; rank++) tail.values[rank] = Math.sqrt(tail.values[rank]) - reach;
  }

  /** Adds the clearance's gradient to `gradient`. */
  clearanceWithGradient(stage: number, position: Float64Array, gradient: Float64Array): number {
    const { tail, normal } = this;
    const clearance = this.clearance(stage, position, 0);
    for (let rank = 0; rank < (clearance > 0 ? tail.size : 1); rank++) {
      const distance = this.distance(stage, tail.samples[rank], position, 0, normal);
      const share = tail.weight(rank) * power(Math.max(distance, 0) / clearance, this.measure.exponent - 1);
      addScaled(gradient, clearance > 0 ? share : 1, normal);
    }
    return clearance;
  }

  private distanceFrom(
    places: Float64Array,
    from: number,
    path: Float64Array,
    at: number,
    gradient?: Float64Array,
  ): number {
    const { relative } = this;
    for (let i = 0; i < relative.length; i++) relative[i] = path[at + i] - places[from + i];
    return this.shape.distance(relative, gradient) - this.measure.robotRadius;
  }

  /** Leaves squared distances between centres in the tail. */
  private selectNearestInPlane(stage: number, path: Float64Array, at: number, tail: Tail): void {
    const { points, count, likely } = this;
    const x = path[at];
    const y = path[at + 1];
    const first = (stage - 1) * count * 2;
    // The last tail is often this one too. Its farthest sample bounds the edge, and few others then enter the heap.
    let edge = tail.size <= this.likelyCount ? 0 : Infinity;
    for (let rank = 0; rank < this.likelyCount; rank++) {
      const dx = x - points[first + 2 * likely[rank]];
      const dy = y - points[first + 2 * likely[rank] + 1];
      if (dx * dx + dy * dy > edge) edge = dx * dx + dy * dy;
    }
    for (let from = first, end = first + 2 * count; from < end; from += 2) {
      const dx = x - points[from];
      const dy = y - points[from + 1];
      const square = dx * dx + dy * dy;
      if (square > edge || !(square < tail.values[0])) continue;
      const top = tail.replaceEdge(square, (from - first) >> 1);
      if (top < edge) edge = top;
    }
    if (tail.values[0] === Infinity || tail.size > likely.length) return;
    this.likelyCount = tail.size;
    for (let rank = 0; rank < tail.size; rank++) likely[rank] = tail.samples[rank];
  }

  private selectNearest(stage: number, path: Float64Array, at: number, tail: Tail): void {
    const { points, count, bounds } = this;
    const { dimension } = this.measure;
    for (let sample = 0, from = (stage - 1) * count * dimension; sample < count; sample++) {
      let square = 0;
      for (let i = 0; i < dimension; i++) {
        const difference = path[at + i] - points[from++];
        square += difference * difference;
      }
      bounds[sample] = square;
    }
    tail.offerAll(bounds, count);
  }

  /** The distance is convex, so its tangent at the centre bounds every sample's. Few then need the real one. */
  private selectByTangent(stage: number, path: Float64Array, at: number, tail: Tail): void {
    const { count, bounds } = this;
    this.fillTangentBounds(stage, this.meanDistance(stage, path, at, this.normal));
    tail.offerAll(bounds, count);
    let cutoff = -Infinity;
    for (let rank = 0; rank < tail.size; rank++) {
      const sample = tail.samples[rank];
      bounds[sample] = Infinity;
      tail.values[rank] = this.distance(stage, sample, path, at);
      cutoff = Math.max(cutoff, tail.values[rank]);
    }
    tail.restoreOrder();
    for (let sample = 0; sample < count; sample++) {
      if (bounds[sample] >= cutoff) continue;
      const distance = this.distance(stage, sample, path, at);
      if (distance < cutoff) cutoff = tail.replaceEdge(distance, sample);
    }
  }

  private fillTangentBounds(stage: number, atCentre: number): void {
    const { points, centres, count, bounds, normal } = this;
    const { dimension } = this.measure;
    const centre = (stage - 1) * dimension;
    let from = centre * count;
    if (dimension === 2) {
      const normalX = normal[0];
      const normalY = normal[1];
      const x = centres[centre];
      const y = centres[centre + 1];
      for (let sample = 0; sample < count; sample++, from += 2) {
        bounds[sample] = atCentre + normalX * (x - points[from]) + normalY * (y - points[from + 1]);
      }
      return;
    }
    for (let sample = 0; sample < count; sample++) {
      let bound = atCentre;
      for (let i = 0; i < dimension; i++) bound += normal[i] * (centres[centre + i] - points[from++]);
      bounds[sample] = bound;
    }
  }
}
