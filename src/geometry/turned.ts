import { Ball } from './ball.js';
import { Placed, Placement } from './placed.js';
import { Polygon } from './polygon.js';
import type { Shape } from './shape.js';
import { Union } from './union.js';

/** The shape turned about its origin, which only the plane allows, and then moved. */
export function placed(shape: Shape, placement: Placement): Shape {
  if (shape instanceof Polygon) return shape.placed(placement);
  if (shape instanceof Union) return new Union(shape.parts.map((part) => placed(part, placement)));
  return new Placed(shape, placement);
}

/** A shape in the plane, turned anticlockwise about its origin. */
export function turned(shape: Shape, angle: number): Shape {
  return angle === 0 || shape instanceof Ball ? shape : placed(shape, new Placement(new Float64Array(2), angle));
}
