import { Ball } from '../geometry/ball.js';
import type { Shape } from '../geometry/shape.js';
import { addScaled, withRoom } from '../math/vector.js';
import { fillSquares, fillTangents, twoNearestInPlane, twoNearestInSpace } from './nearest.js';
import { Tail, power } from './tail.js';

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
  /** What to take off each of `points` as it is read. */
  deviations: Float64Array = new Float64Array(0);
  /** stages x dimension: the mean of each stage's samples. */
  readonly centres: Float64Array;
  /** Per stage: how far from the centre a tail can lie, on average. `meanDistance` less this bounds `clearance`. */
  readonly spreads: Float64Array;
  private readonly tail = new Tail();
  private bounds = new Float64Array(0);
  /** By the number of spare samples: those of the last such tail, which are often those of the next. */
  private likely: Int32Array[] = [];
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

  /** Makes room for new samples. */
  prepare(count: number, deviations: Float64Array): void {
    const length = this.stages * count * this.measure.dimension;
    if (length > this.points.length || 4 * length < this.points.length) this.points = new Float64Array(length);
    this.deviations = deviations;
    if (count !== this.count) this.likely = [];
    this.count = count;
    this.bounds = withRoom(this.bounds, count);
    this.tail.open(this.measure.beta, count);
    // Ties must not be decided by an earlier request.
    for (const samples of this.likely) for (let i = 0; samples && i < samples.length; i++) samples[i] = i;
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

  /** In metres. The constraint is that it reaches `clearanceThreshold`. It changes no faster than the position. */
  clearance(stage: number, path: Float64Array, at: number): number {
    const { shape, tail } = this;
    const { dimension, exponent } = this.measure;
    if (shape instanceof Ball && tail.size <= 2 && (dimension === 2 || dimension === 3)) {
      if (dimension === 2) twoNearestInPlane(this, stage, path, at, tail.values);
      else twoNearestInSpace(this, stage, path, at, tail.values);
      if (tail.size === 1) tail.values[0] = tail.values[1];
      this.toDistances(tail, shape);
    } else {
      this.selectTail(stage, path, at, tail, 0);
    }
    return tail.powerMean(exponent);
  }

  /** Fills `tail` with the smallest signed distances, and `spare` more. */
  selectTail(stage: number, path: Float64Array, at: number, tail: Tail, spare: number): void {
    const { shape, count, bounds, normal } = this;
    const isBall = shape instanceof Ball;
    tail.open(this.measure.beta, count, spare);
    if (isBall) fillSquares(this, stage, path, at, bounds);
    else fillTangents(this, stage, this.meanDistance(stage, path, at, normal), normal, bounds);

    // Start from the last tail. Few other samples then have a bound below its edge.
    const likely = (this.likely[spare] ??= Int32Array.from({ length: tail.size }, (_, i) => i));
    for (let rank = 0; rank < likely.length; rank++) {
      const sample = (tail.samples[rank] = likely[rank]);
      tail.values[rank] = isBall ? bounds[sample] : this.distance(stage, sample, path, at);
      bounds[sample] = Infinity;
    }
    tail.restoreOrder();
    for (let sample = 0, edge = tail.values[0]; sample < count; sample++) {
      if (!(bounds[sample] < edge)) continue;
      const value = isBall ? bounds[sample] : this.distance(stage, sample, path, at);
      if (value < edge) edge = tail.replaceEdge(value, sample);
    }
    for (let rank = 0; rank < likely.length; rank++) likely[rank] = tail.samples[rank];
    if (isBall) this.toDistances(tail, shape);
  }

  /** Adds the clearance's gradient to `gradient`. */
  clearanceWithGradient(stage: number, position: Float64Array, gradient: Float64Array): number {
    const { tail, normal } = this;
    this.selectTail(stage, position, 0, tail, 0);
    const clearance = tail.powerMean(this.measure.exponent);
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

  /** From squared distances between centres. */
  private toDistances({ values, size }: Tail, { radius }: Ball): void {
    const reach = radius + this.measure.robotRadius;
    for (let rank = 0; rank < size; rank++) values[rank] = Math.sqrt(values[rank]) - reach;
  }
}
