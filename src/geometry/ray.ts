import { CellWalk } from './map/cell-walk.js';
import { Cell } from './map/grid.js';
import { MapShape } from './map/map-shape.js';
import type { Shape } from './shape.js';
import { Union } from './union.js';

/** Metres from a surface at which a ray has met it. */
const TOUCHING = 1e-9;
const MOST_STEPS = 100;

const point = new Float64Array(2);
const gradient = new Float64Array(2);
const walk = new CellWalk();

/** A convex shape lies behind each of its tangents, so the ray can go straight to the next one. */
function toConvex(shape: Shape, from: ArrayLike<number>, cos: number, sin: number, range: number): number {
  let length = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    point[0] = from[0] + length * cos;
    point[1] = from[1] + length * sin;
    const distance = shape.distance(point, gradient);
    if (distance <= TOUCHING) break;
    const approach = -gradient[0] * cos - gradient[1] * sin;
    if (!(distance <= approach * (range - length))) return Infinity;
    length += distance / approach;
  }
  return length;
}

function toOccupiedCell({ grid }: MapShape, from: ArrayLike<number>, angle: number, range: number): number {
  const [x, y] = grid.toCells(from, point);
  const toFarCorner = Math.hypot(Math.max(x - grid.left, grid.right - x), Math.max(y - grid.bottom, grid.top - y));
  const last = Math.min(range / grid.resolution, toFarCorner);
  walk.start(x, y, Math.cos(angle - grid.placement.angle), Math.sin(angle - grid.placement.angle));
  for (; walk.entered <= last; walk.step()) {
    if (grid.at(walk.column, walk.row) === Cell.occupied) return Math.abs(walk.entered) * grid.resolution;
  }
  return Infinity;
}

/**
 * Metres along a ray in the plane to a shape: 0 from inside, and Infinity if it is not met within `range`.
 * `from` is in the shape's frame. Of a map, only the occupied cells stop a ray.
 */
export function castRay(shape: Shape, from: ArrayLike<number>, angle: number, range: number): number {
  if (shape instanceof MapShape) return toOccupiedCell(shape, from, angle, range);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let least = Infinity;
  for (const part of shape instanceof Union ? shape.parts : [shape]) {
    least = Math.min(least, toConvex(part, from, cos, sin, Math.min(least, range)));
  }
  return least;
}
