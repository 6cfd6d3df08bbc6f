import type { Shape } from '../geometry/shape.js';
import { dot } from '../math/vector.js';
import type { Cloud } from './cloud.js';

/** Halvings towards the point of a chord that is nearest to the shape. */
const BISECTIONS = 8;
/** Two unit normals whose blend is shorter than this face opposite ways: the chord goes right through. */
const SHORTEST_BLEND = 0.3;

/** A tangent of the distance from the mean obstacle, at a share of a chord. */
class Tangent {
  share = 0;
  distance = 0;
  /** Along the whole chord. */
  slope = 0;
  readonly normal: Float64Array;

  constructor(size: number) {
    this.normal = new Float64Array(size);
  }
}

/**
 * One plane between a stage's cloud and a chord: wherever `normal' (pose - origin) + offset >= 0`, the clearance is at
 * least the level that it was fitted for. If both ends of a straight step lie beyond it, so does the whole step.
 */
export class SeparatingPlane {
  readonly normal: Float64Array;
  readonly origin: Float64Array;
  offset = 0;
  private readonly tangents: Tangent[];
  private readonly point: Float64Array;

  constructor(poseSize: number) {
    this.normal = new Float64Array(poseSize);
    this.origin = new Float64Array(poseSize);
    this.point = new Float64Array(poseSize);
    this.tangents = Array.from({ length: 3 }, () => new Tangent(poseSize));
  }

  valueAt(pose: Float64Array): number {
    const { normal, origin } = this;
    let value = this.offset;
    for (let i = 0; i < normal.length; i++) value += normal[i] * (pose[i] - origin[i]);
    return value;
  }

  /**
   * Fits the plane that leaves the chord the most room, from a convex `part` of the cloud's shape. A chord that goes
   * through gets the side that it comes from, and so does one that `isTethered` to a start on the wrong side.
   */
  fit(
    cloud: Cloud,
    stage: number,
    part: Shape,
    [from, to]: readonly Float64Array[],
    level: number,
    isTethered: boolean,
  ): void {
    const { normal, origin, point } = this;
    const { dimension, robotRadius, exponent } = cloud.measure;
    let [falling, rising, trial] = this.tangents;
    const touch = (tangent: Tangent, share: number): void => {
      for (let i = 0; i < point.length; i++) point[i] = from[i] + share * (to[i] - from[i]);
      tangent.share = share;
      tangent.distance = cloud.meanDistance(stage, point, 0, tangent.normal, part) + robotRadius;
      tangent.slope = dot(tangent.normal, to) - dot(tangent.normal, from);
    };
    /** A blend of two tangents is below the distance too. False if it has no direction. */
    const blend = (first: Tangent, second: Tangent, weight: number): boolean => {
      let square = 0;
      for (let i = 0; i < normal.length; i++) {
        normal[i] = weight * first.normal[i] + (1 - weight) * second.normal[i];
        origin[i] = from[i];
        if (i < dimension) square += normal[i] ** 2;
      }
      const length = Math.sqrt(square);
      if (!(length > SHORTEST_BLEND)) return false;
      for (let i = 0; i < normal.length; i++) normal[i] /= length;
      const atOrigin =
        weight * (first.distance - first.share * first.slope) +
        (1 - weight) * (second.distance - second.share * second.slope);
      this.offset = cloud.tailBehind(stage, atOrigin / length - robotRadius, normal).shiftTo(level, exponent);
      return true;
    };

    touch(falling, 0);
    touch(rising, 1);
    let weight = falling.slope >= 0 ? 1 : 0;
    if (falling.slope < 0 && rising.slope > 0) {
      for (let step = 0; step < BISECTIONS; step++) {
        touch(trial, (falling.share + rising.share) / 2);
        if (trial.slope < 0) [falling, trial] = [trial, falling];
        else [rising, trial] = [trial, rising];
      }
      weight = rising.slope / (rising.slope - falling.slope);
    }
    if (blend(falling, rising, weight) && !(isTethered && this.offset < 0)) return;
    touch(trial, 0);
    blend(trial, trial, 1);
  }
}
