import { addScaled, copyRun, dot, norm, normalize, runDistance } from '../math/vector.js';
import { type Face, RELATIVE_ROUNDING } from './faces.js';
import type { Shape } from './shape.js';

/** A normal this close to the span of others adds no direction. */
const DEPENDENT = 1e-9;

/** A polytope in any dimension, bounded or not. */
export class Polytope implements Shape {
  /** The point of the polytope that `project` found. */
  readonly nearest: Float64Array;
  /** Per depth: the point's foot on the faces that are held, and the direction that the last of them took away. */
  private readonly feet: Float64Array[];
  private readonly directions: Float64Array[];
  /** The faces that have cut the candidate off so far. */
  private readonly met: Face[] = [];
  /** How far the last `highestFace` lay below its point. */
  private height = 0;
  private rounding = 0;

  constructor(
    private readonly faces: readonly Face[],
    private readonly dimension: number,
  ) {
    this.nearest = new Float64Array(dimension);
    this.feet = Array.from({ length: dimension + 1 }, () => new Float64Array(dimension));
    this.directions = Array.from({ length: dimension + 1 }, () => new Float64Array(dimension));
  }

  get isEmpty(): boolean {
    return !this.project(new Float64Array(this.dimension));
  }

  distance(point: Float64Array, gradient?: Float64Array): number {
    const face = this.highestFace(point);
    const { height, nearest, dimension } = this;
    // The height is a lower bound, so it is the safe answer if rounding defeats the projection.
    const distance = height > 0 && this.project(point) ? runDistance(point, 0, nearest, 0, dimension) : height;
    if (distance <= height + this.rounding) {
      gradient?.set(face.normal);
      return height;
    }
    if (gradient) for (let i = 0; i < dimension; i++) gradient[i] = (point[i] - nearest[i]) / distance;
    return distance;
  }

  /** Sets `nearest`. A face that cuts off the nearest point of the faces before it holds the new nearest point. */
  project(point: Float64Array): boolean {
    const { met, nearest, dimension } = this;
    copyRun(this.feet[0], 0, point, 0, dimension);
    copyRun(nearest, 0, point, 0, dimension);
    const size = norm(point);
    for (let count = 0; count < this.faces.length; count++) {
      const face = this.highestFace(nearest);
      this.rounding = RELATIVE_ROUNDING * (size + norm(nearest) + Math.abs(face.offset));
      if (this.height <= this.rounding) break;
      met[count] = face;
      if (!this.projectOnFace(count, 0)) return false;
    }
    return true;
  }

  /** Projects on `met[index]` and the `depth` faces already held, within the faces met before it. */
  private projectOnFace(index: number, depth: number): boolean {
    const { met, nearest, directions, dimension } = this;
    const { normal, offset } = met[index];
    const direction = directions[depth];
    copyRun(direction, 0, normal, 0, dimension);
    for (let i = 0; i < depth; i++) addScaled(direction, -dot(direction, directions[i]), directions[i]);
    const slope = normalize(direction);
    if (depth === dimension || slope < DEPENDENT) return false;
    const foot = this.feet[depth + 1];
    copyRun(foot, 0, this.feet[depth], 0, dimension);
    addScaled(foot, (offset - dot(normal, foot)) / slope, direction);
    copyRun(nearest, 0, foot, 0, dimension);
    for (let earlier = 0; earlier < index; earlier++) {
      const isCutOff = dot(met[earlier].normal, nearest) - met[earlier].offset > this.rounding;
      if (isCutOff && !this.projectOnFace(earlier, depth + 1)) return false;
    }
    return true;
  }

  private highestFace(point: Float64Array): Face {
    const { faces } = this;
    let highest = faces[0];
    let height = -Infinity;
    for (let i = 0; i < faces.length; i++) {
      const above = dot(faces[i].normal, point) - faces[i].offset;
      if (above > height) {
        height = above;
        highest = faces[i];
      }
    }
    this.height = height;
    return highest;
  }
}
