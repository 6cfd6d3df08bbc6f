import { Ball } from '../geometry/ball.js';
import type { Shape } from '../geometry/shape.js';
import { addScaled, withRoom } from '../math/vector.js';
import { fillCones, fillTangents, offerSquares, twoNearestInPlane } from './nearest.js';
import { Scatter } from './scatter.js';
import { Tail, power } from './tail.js';

/** What the risk constraints of all obstacles share. */
export interface RiskMeasure {
  /** For obstacles that have none of their own. */
  readonly beta: number;
  /** 2p. */
  readonly exponent: number;
  readonly robotRadius: number;
  readonly dimension: number;
}

/**
 * One obstacle's samples at every stage, and the clearance that they leave: the power mean of the tail of the signed
 * distances. A sample is its stage's origin plus a point of the scatter, turned by the heading. Stages count from 1.
 * The robot is at a pose, `path[at...]`: its position, and then its heading if `shape` is that of a turning body.
 */
export class Cloud {
  shape: Shape = new Ball(0);
  beta: number;
  count = 0;
  /** stages x dimension. */
  readonly origins: Float64Array;
  /** stages x dimension: the mean of each stage's samples. */
  readonly centres: Float64Array;
  /** Per stage: how far from the centre a tail can lie, on average. `meanDistance` less this bounds `clearance`. */
  readonly spreads: Float64Array;
  /** The farthest that the centre moves in one stage. */
  pace = 0;
  private scatter: Scatter;
  /** Of the heading. */
  private cos = 1;
  private sin = 0;
  private readonly unturned: Float64Array;
  /** For a ball, the distance between centres at which the robot touches it. */
  private contactRange = NaN;
  /** A ball in the plane is by far the commonest case, and every plan asks for hundreds of its distances. */
  private isDisc = false;
  private readonly tail = new Tail();
  private bounds = new Float64Array(0);
  private readonly relative: Float64Array;
  private readonly normal: Float64Array;

  constructor(
    readonly measure: RiskMeasure,
    readonly stages: number,
    readonly poseSize: number = measure.dimension,
  ) {
    this.beta = measure.beta;
    this.scatter = new Scatter(0, measure.dimension);
    this.origins = new Float64Array(stages * measure.dimension);
    this.centres = new Float64Array(stages * measure.dimension);
    this.spreads = new Float64Array(stages);
    this.relative = new Float64Array(poseSize);
    this.unturned = new Float64Array(poseSize);
    this.normal = new Float64Array(poseSize);
  }

  /** Takes a scatter round the present `origins`, with the present `shape` and `beta`. */
  place(scatter: Scatter, heading: number = 0): void {
    const { origins, centres, spreads, shape, stages } = this;
    const { count, means, sizes, dimension } = (this.scatter = scatter);
    this.count = count;
    const cos = (this.cos = heading === 0 ? 1 : Math.cos(heading));
    const sin = (this.sin = heading === 0 ? 0 : Math.sin(heading));
    this.bounds = withRoom(this.bounds, count);
    this.tail.open(this.beta, count);
    this.contactRange = shape instanceof Ball ? shape.radius + this.measure.robotRadius : NaN;
    this.isDisc = this.contactRange >= 0 && this.poseSize === 2;
    // By Cauchy-Schwarz, no tail's mean distance from the centre is larger.
    const share = 1 / Math.sqrt(Math.max(1, this.beta * count));
    const outermost = scatter.outermostMeans(this.beta);
    let fastest = 0;
    for (let stage = 0, at = 0; stage < stages; stage++) {
      let square = 0;
      for (let i = 0; i < dimension; i++, at++) {
        centres[at] =
          origins[at] +
          (heading === 0 || i > 1 ? means[at] : cos * means[at] + sin * (i === 0 ? -means[at + 1] : means[at - 1]));
        if (stage > 0) square += (centres[at] - centres[at - dimension]) ** 2;
      }
      if (square > fastest) fastest = square;
      spreads[stage] = outermost ? outermost[stage] : share * sizes[stage];
    }
    this.pace = Math.sqrt(fastest);
  }

  /** How far the centre moves along an axis on its way to a stage. It comes to the first as it does to the second. */
  motion(stage: number, axis: number): number {
    const { dimension } = this.measure;
    if (this.stages === 1 || axis >= dimension) return 0;
    const at = Math.max(stage - 1, 1) * dimension + axis;
    return this.centres[at] - this.centres[at - dimension];
  }

  /** The centre along an axis, at stage 0 too. */
  centre(stage: number, axis: number): number {
    if (stage === 0) return this.centres[axis] - this.motion(1, axis);
    return this.centres[(stage - 1) * this.measure.dimension + axis];
  }

  /** The signed distance between the robot and one sample. With a `witness` pose, of the part nearest to that. */
  distance(
    stage: number,
    sample: number,
    path: Float64Array,
    at: number,
    gradient?: Float64Array,
    witness?: Float64Array,
  ): number {
    const part = witness ? this.partNear(stage, sample, witness) : this.shape;
    return part.distance(this.fromSample(stage, sample, path, at), gradient) - this.measure.robotRadius;
  }

  /** The same for the obstacle, or a part of it, at the mean of its samples. */
  meanDistance(stage: number, path: Float64Array, at: number, gradient?: Float64Array, part?: Shape): number {
    if (!this.isDisc || gradient || part) return this.shapeDistance(stage, path, at, gradient, part);
    const x = path[at] - this.centres[2 * stage - 2];
    const y = path[at + 1] - this.centres[2 * stage - 1];
    return Math.sqrt(x * x + y * y) - this.contactRange;
  }

  private shapeDistance(stage: number, path: Float64Array, at: number, gradient?: Float64Array, part?: Shape): number {
    const { relative, centres } = this;
    const { dimension } = this.measure;
    for (let i = 0, from = (stage - 1) * dimension; i < dimension; i++) relative[i] = path[at + i] - centres[from + i];
    if (relative.length > dimension) relative[dimension] = path[at + dimension];
    return (part ?? this.shape).distance(relative, gradient) - this.measure.robotRadius;
  }

  /** The sample at the tail's edge: the one that decides whether the robot touches. */
  edgeSample(stage: number, pose: Float64Array): number {
    this.selectTail(stage, pose, 0, this.tail, 0);
    return this.tail.samples[0];
  }

  /** The convex part of a sample that is nearest to a pose. */
  partNear(stage: number, sample: number, pose: Float64Array): Shape {
    return this.shape.partNear?.(this.fromSample(stage, sample, pose, 0)) ?? this.shape;
  }

  /** The root mean square distance of a stage's samples from their centre. */
  width(stage: number): number {
    return this.scatter.sizes[stage - 1] / Math.sqrt(this.count);
  }

  /** The sample that lies farthest in a direction. */
  outermost(stage: number, direction: Float64Array): number {
    const { bounds, count } = this;
    fillTangents(this.scatter, stage, 0, this.unturn(direction), bounds);
    let outermost = 0;
    for (let sample = 1; sample < count; sample++) if (bounds[sample] < bounds[outermost]) outermost = sample;
    return outermost;
  }

  /**
   * In metres. The constraint is that it reaches `clearanceThreshold`. It changes no faster than the position, and is
   * above 0 exactly where fewer than beta N samples touch the robot.
   */
  clearance(stage: number, path: Float64Array, at: number): number {
    const { tail, contactRange } = this;
    if (this.isDisc && tail.size <= 2) {
      const { values } = tail;
      const x = path[at] - this.origins[2 * stage - 2];
      const y = path[at + 1] - this.origins[2 * stage - 1];
      values[0] = this.cos * x + this.sin * y;
      values[1] = this.cos * y - this.sin * x;
      twoNearestInPlane(this.scatter, stage, values, values);
      values[1] = Math.sqrt(values[1]) - contactRange;
      values[0] = tail.size === 1 ? values[1] : Math.sqrt(values[0]) - contactRange;
    } else {
      this.selectTail(stage, path, at, tail, 0);
    }
    return tail.powerMean(this.measure.exponent);
  }

  /** Fills `tail` with the smallest signed distances, and `spare` more. */
  selectTail(stage: number, path: Float64Array, at: number, tail: Tail, spare: number): void {
    const { scatter, count, bounds, normal, contactRange } = this;
    tail.open(this.beta, count, spare);
    if (contactRange >= 0) {
      offerSquares(scatter, stage, this.unturn(this.fromOrigin(stage, path, at)), tail);
      for (let rank = 0; rank < tail.size; rank++) tail.values[rank] = Math.sqrt(tail.values[rank]) - contactRange;
      return;
    }
    if (count === tail.size) bounds.fill(0, 0, count);
    else if (this.shape.partNear) fillCones(scatter, stage, this.meanDistance(stage, path, at), bounds);
    else fillTangents(scatter, stage, this.meanDistance(stage, path, at, normal), this.unturn(normal), bounds);

    // Start from the samples with the lowest bounds. Few others then have a bound below the tail's edge.
    tail.offerAll(bounds, count);
    for (let rank = 0; rank < tail.size; rank++) {
      tail.values[rank] = this.distance(stage, tail.samples[rank], path, at);
      bounds[tail.samples[rank]] = Infinity;
    }
    tail.restoreOrder();
    for (let sample = 0, edge = tail.values[0]; sample < count; sample++) {
      if (!(bounds[sample] < edge)) continue;
      const value = this.distance(stage, sample, path, at);
      if (value < edge) edge = tail.replaceEdge(value, sample);
    }
  }

  /** The tail of the samples' distances from a plane that is `atMean` from the mean obstacle, along `normal`. */
  tailBehind(stage: number, atMean: number, normal: Float64Array): Tail {
    fillTangents(this.scatter, stage, atMean, this.unturn(normal), this.bounds);
    return this.tailOfBounds();
  }

  /** For a convex shape: a lower bound on the clearance within `bow` of a segment, from the tangents at `middle`. */
  clearanceAlong(stage: number, from: Float64Array, middle: Float64Array, to: Float64Array, bow: number): number {
    const { bounds, normal } = this;
    for (let sample = 0; sample < this.count; sample++) {
      const distance = this.distance(stage, sample, middle, 0, normal);
      let back = 0;
      let forth = 0;
      for (let i = 0; i < normal.length; i++) {
        back += normal[i] * (from[i] - middle[i]);
        forth += normal[i] * (to[i] - middle[i]);
      }
      bounds[sample] = distance + Math.min(back, forth) - bow;
    }
    return this.tailOfBounds().powerMean(this.measure.exponent);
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

  private tailOfBounds(): Tail {
    this.tail.open(this.beta, this.count);
    this.tail.offerAll(this.bounds, this.count);
    return this.tail;
  }

  /** A vector in the scatter's own frame. */
  private unturn(vector: Float64Array): Float64Array {
    const { unturned, cos, sin } = this;
    if (sin === 0) return vector;
    unturned[0] = cos * vector[0] + sin * vector[1];
    unturned[1] = cos * vector[1] - sin * vector[0];
    for (let i = 2; i < vector.length; i++) unturned[i] = vector[i];
    return unturned;
  }

  private fromOrigin(stage: number, path: Float64Array, at: number): Float64Array {
    const { relative, origins } = this;
    const { dimension } = this.measure;
    for (let i = 0, from = (stage - 1) * dimension; i < dimension; i++) relative[i] = path[at + i] - origins[from + i];
    if (relative.length > dimension) relative[dimension] = path[at + dimension];
    return relative;
  }

  private fromSample(stage: number, sample: number, path: Float64Array, at: number): Float64Array {
    const { points, count, dimension } = this.scatter;
    const relative = this.fromOrigin(stage, path, at);
    const { cos, sin } = this;
    const from = ((stage - 1) * count + sample) * dimension;
    if (sin !== 0) {
      relative[0] -= cos * points[from] - sin * points[from + 1];
      relative[1] -= sin * points[from] + cos * points[from + 1];
    }
    for (let i = sin === 0 ? 0 : 2; i < dimension; i++) relative[i] -= points[from + i];
    return relative;
  }
}
