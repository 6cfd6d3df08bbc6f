import { Ball } from './ball.js';
import { Placed } from './placed.js';
import { Polygon } from './polygon.js';
import type { Shape } from './shape.js';

/** The x, y and radius of a disc round a shape. The radius may be infinite. */
export function discRound(shape: Shape): number[] {
  if (shape instanceof Union) return shape.disc;
  if (shape instanceof Ball) return [0, 0, shape.radius];
  if (shape instanceof Placed && shape.placement.position.length === 2) {
    const [x, y, radius] = discRound(shape.shape);
    return [...shape.placement.toOuter(Float64Array.of(x, y)), radius];
  }
  if (!(shape instanceof Polygon && shape.isBounded)) return [0, 0, Infinity];
  const corners = shape.corners();
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  return [x, y, Math.max(...corners.map((corner) => Math.hypot(corner[0] - x, corner[1] - y)))];
}

/** Convex parts, which may overlap. */
export class Union implements Shape {
  /** Per part: the x, y and radius of a disc round it, which spares most parts a closer look. */
  private readonly discs: Float64Array;
  /** The distance to the part that `partNear` found last. */
  private least = 0;

  /** Parts that measure from a body, not a point, bring their `outlines` in the plane and the `reach` of that body. */
  constructor(
    readonly parts: readonly Shape[],
    outlines: readonly Shape[] = parts,
    private readonly reach: number = 0,
  ) {
    this.discs = Float64Array.from(outlines.flatMap(discRound));
  }

  get disc(): number[] {
    const { discs, parts } = this;
    const [x, y] = [0, 1].map((axis) => parts.reduce((sum, _, i) => sum + discs[3 * i + axis], 0) / parts.length);
    return [
      x,
      y,
      Math.max(...parts.map((_, i) => Math.hypot(discs[3 * i] - x, discs[3 * i + 1] - y) + discs[3 * i + 2])),
    ];
  }

  distance(point: Float64Array, gradient?: Float64Array): number {
    const part = this.partNear(point);
    return gradient ? part.distance(point, gradient) : this.least;
  }

  partNear(point: Float64Array): Shape {
    const { parts, discs, reach } = this;
    const x = point[0];
    const y = point.length > 1 ? point[1] : 0;
    let nearest = 0;
    let least = Infinity;
    for (let i = 0; i < parts.length; i++) {
      const within = least + reach + discs[3 * i + 2];
      if (within < 0 || (x - discs[3 * i]) ** 2 + (y - discs[3 * i + 1]) ** 2 > within * within) continue;
      const distance = parts[i].distance(point);
      if (distance >= least) continue;
      least = distance;
      nearest = i;
    }
    this.least = least;
    return parts[nearest];
  }
}
