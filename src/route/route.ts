import { wrapAngle } from '../math/angle.js';
import { runDistance } from '../math/vector.js';
import { SHARP_TURN } from './tuning.js';

/** Radians. A drawing leaves out points until the line has turned by this much. */
const VISIBLE_TURN = 0.04;

/** A line in any dimension, with its length as the parameter. Between its points it is a cubic. */
export class Route {
  readonly dimension: number;
  /** Of the points. */
  readonly count: number;
  readonly length: number;
  /** Per point: the length up to it, whether the robot halts there, and the curvature, which in the plane has a sign. */
  readonly lengths: Float64Array;
  readonly isHalt: boolean[];
  readonly curvatures: Float64Array;
  /** Per segment, in the plane: the direction that the robot faces, which runs on through whole turns. */
  readonly facings: Float64Array;
  private readonly places: Float64Array;
  private readonly directions: Float64Array;
  private readonly drawn: number[] = [];
  /** The segment of the last look-up. */
  private cursor = 0;

  /** No two points in a row may be the same. `isReverse` is per segment. */
  constructor(
    readonly points: readonly (readonly number[])[],
    readonly isReverse: readonly boolean[],
  ) {
    const dimension = (this.dimension = points[0].length);
    const count = (this.count = points.length);
    const places = (this.places = new Float64Array(count * dimension));
    points.forEach((point, i) => places.set(point, i * dimension));
    [this.lengths, this.curvatures, this.facings] = [count, count, count].map((size) => new Float64Array(size));
    const directions = (this.directions = new Float64Array(count * dimension));
    this.isHalt = points.map((_, i) => i === 0 || i === count - 1);
    for (let i = 0, at = 0, turned = 0; i < count - 1; i++, at += dimension) {
      const step = runDistance(places, at, places, at + dimension, dimension);
      this.lengths[i + 1] = this.lengths[i] + step;
      for (let axis = at; axis < at + dimension; axis++)
        directions[axis] = (places[axis + dimension] - places[axis]) / step;
      const facing = Math.atan2(directions[at + 1], directions[at]) + (isReverse[i] ? Math.PI : 0);
      this.facings[i] = i === 0 ? facing : this.facings[i - 1] + wrapAngle(facing - this.facings[i - 1]);
      if (i === 0) continue;
      const turn = 2 * Math.asin(Math.min(1, runDistance(directions, at, directions, at - dimension, dimension) / 2));
      const side = dimension === 2 && this.facings[i] < this.facings[i - 1] ? -1 : 1;
      this.isHalt[i] = turn > SHARP_TURN || isReverse[i] !== isReverse[i - 1];
      if (!this.isHalt[i]) this.curvatures[i] = (2 * side * turn) / (this.lengths[i + 1] - this.lengths[i - 1]);
      turned += turn;
      if (turned < VISIBLE_TURN) continue;
      this.drawn.push(i);
      turned = 0;
    }
    this.length = this.lengths[count - 1];
  }

  /** The segment that holds a length. A point belongs to the segment that starts there. */
  segmentAt(length: number): number {
    const { lengths } = this;
    let segment = this.cursor;
    while (segment > 0 && length < lengths[segment]) segment--;
    while (segment < this.count - 2 && length >= lengths[segment + 1]) segment++;
    return (this.cursor = segment);
  }

  /** The first point after a given one at which the robot halts. */
  nextHalt(point: number): number {
    return point < this.count - 1 ? this.isHalt.indexOf(true, point + 1) : point;
  }

  placeAt(length: number, target: Float64Array, at: number): void {
    const { places, directions, dimension, lengths, isHalt } = this;
    const segment = this.segmentAt(length);
    const step = this.count > 1 ? lengths[segment + 1] - lengths[segment] : 0;
    const share = step > 0 ? (length - lengths[segment]) / step : 0;
    const early = this.shareOfTurn(segment, segment) * share * (1 - share) ** 2;
    const late = this.shareOfTurn(segment + 1, segment) * share * share * (1 - share);
    for (let axis = 0, from = segment * dimension; axis < dimension; axis++, from++) {
      let offset = share * directions[from];
      if (!isHalt[segment]) offset += early * (directions[from - dimension] - directions[from]);
      if (step > 0 && !isHalt[segment + 1]) offset -= late * (directions[from + dimension] - directions[from]);
      target[at + axis] = places[from] + step * offset;
    }
  }

  facingAt(length: number): number {
    const { facings, lengths, count } = this;
    const segment = this.segmentAt(length);
    if (count < 3) return facings[0];
    const share = (length - lengths[segment]) / (lengths[segment + 1] - lengths[segment]);
    const [point, other] = share < 0.5 ? [segment, segment - 1] : [segment + 1, segment + 1];
    if (this.isHalt[point]) return facings[segment];
    return (
      facings[segment] +
      Math.abs(2 * share - 1) * this.shareOfTurn(point, segment) * (facings[other] - facings[segment])
    );
  }

  /** The part of a vector that runs along the route. */
  along(length: number, vector: Float64Array): number {
    const at = this.segmentAt(length) * this.dimension;
    let sum = 0;
    for (let axis = 0; axis < this.dimension; axis++) sum += this.directions[at + axis] * vector[axis];
    return sum;
  }

  /** The length, from `least` to `most`, at which the route is nearest to a position. */
  project(position: Float64Array, least: number, most: number): number {
    const { places, directions, dimension, lengths } = this;
    let nearest = least;
    for (
      let segment = this.segmentAt(least), best = Infinity;
      segment < this.count - 1 && lengths[segment] < most;
      segment++
    ) {
      const at = segment * dimension;
      let along = 0;
      for (let axis = 0; axis < dimension; axis++)
        along += directions[at + axis] * (position[axis] - places[at + axis]);
      const length = Math.max(least, lengths[segment], Math.min(most, lengths[segment + 1], lengths[segment] + along));
      let square = 0;
      for (let axis = 0; axis < dimension; axis++) {
        square += (position[axis] - places[at + axis] - (length - lengths[segment]) * directions[at + axis]) ** 2;
      }
      if (square >= best) continue;
      best = square;
      nearest = length;
    }
    return nearest;
  }

  /** Enough points to draw the route from a length on, as new lists. */
  drawFrom(length: number): number[][] {
    const { drawn, points, lengths } = this;
    const first = new Float64Array(this.dimension);
    this.placeAt(length, first, 0);
    // Adding zero turns -0, which JSON cannot hold, into 0.
    const line = [Array.from(first, (entry) => entry + 0)];
    for (const i of drawn) if (lengths[i] > length) line.push(points[i].map((entry) => entry + 0));
    line.push(points[this.count - 1].map((entry) => entry + 0));
    return line;
  }

  /** The share of the turn at a point that falls to one of the two segments that meet there. */
  private shareOfTurn(point: number, segment: number): number {
    const { lengths } = this;
    if (point >= this.count || this.isHalt[point]) return 0;
    return (lengths[segment + 1] - lengths[segment]) / (lengths[point + 1] - lengths[point - 1]);
  }
}
