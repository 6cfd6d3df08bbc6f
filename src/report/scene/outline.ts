import type { Footprint } from '../../geometry/footprint/footprint.js';
import { MapShape } from '../../geometry/map/map-shape.js';
import type { Shape } from '../../geometry/shape.js';
import { Union } from '../../geometry/union.js';
import type { Point } from '../figures.js';
import { wallsOf } from './walls.js';

/** An outline is true to this share of the shape's width. */
const FLATNESS = 5e-4;
const ROUNDING = 1e-9;
const MOST_SPLITS = 5;

/** A shape is probed from this many times the scene's size. An unbounded one ends there, far outside the picture. */
const FAR = 300;

function nearestPoint(shape: Shape, point: Point): Point {
  const gradient = new Float64Array(point.length);
  const distance = Math.max(0, shape.distance(Float64Array.from(point), gradient));
  return point.map((value, axis) => value - distance * gradient[axis]);
}

/** The outward normal of a chord that runs anticlockwise. NaN if the chord has no length. */
function normalOf([x0, y0]: Point, [x1, y1]: Point): Point {
  const length = Math.hypot(x1 - x0, y1 - y0);
  return [(y1 - y0) / length, (x0 - x1) / length];
}

function heightAbove(from: Point, to: Point, [x, y]: Point): number {
  const normal = normalOf(from, to);
  return normal[0] * (x - from[0]) + normal[1] * (y - from[1]);
}

/** The edge of a convex set, from its farthest point in any direction. A chord is split where the set bulges most. */
function trace(farthest: (direction: Point) => Point, sceneSize: number): Point[] {
  const corners = [farthest([1, 0]), farthest([0, 1]), farthest([-1, 0]), farthest([0, -1])];
  const width = Math.max(corners[0][0] - corners[2][0], corners[1][1] - corners[3][1]);
  const tolerance = Math.max(FLATNESS * Math.min(width, sceneSize), ROUNDING * sceneSize);
  const between = (from: Point, to: Point, depth: number): Point[] => {
    if (depth === MOST_SPLITS || Math.hypot(to[0] - from[0], to[1] - from[1]) <= tolerance) return [];
    const apex = farthest(normalOf(from, to));
    if (heightAbove(from, to, apex) <= tolerance) return [];
    return [...between(from, apex, depth + 1), apex, ...between(apex, to, depth + 1)];
  };
  return corners.flatMap((corner, i) => [corner, ...between(corner, corners[(i + 1) % corners.length], 0)]);
}

/**
 * The outline of a convex shape's shadow on the plane of two axes, around the point `near` of the shape's frame.
 * The shape's nearest point to a far one is its farthest point in that direction, so the distance function alone gives
 * the outline, for any shape in any dimension. On a line the shape is a bar. A shadow that covers all, like that of a
 * floor seen from above, is left out.
 */
export function outlineOf(shape: Shape, near: Point, axes: readonly number[], sceneSize: number): Point[] {
  const centre = nearestPoint(shape, near);
  const farthest = (direction: Point): Point => {
    const probe = [...centre];
    direction.forEach((part, i) => (probe[axes[i]] += FAR * sceneSize * part));
    const nearest = nearestPoint(shape, probe);
    return direction.map((_, i) => nearest[axes[i]]);
  };
  if (near.length === 1) {
    const [[low], [high]] = [farthest([-1]), farthest([1])];
    const height = sceneSize / 25;
    return [
      [low, -height],
      [high, -height],
      [high, height],
      [low, height],
    ];
  }
  const outline = trace(farthest, sceneSize);
  const middle = axes.map((axis) => centre[axis]);
  const depths = outline.map((corner, i) => -heightAbove(corner, outline[(i + 1) % outline.length], middle));
  return depths.every((depth) => depth > (FAR / 20) * sceneSize) ? [] : outline;
}

/** The same for any shape, as convex pieces. */
export function piecesOf(shape: Shape, near: Point, axes: readonly number[], sceneSize: number): Point[][] {
  if (shape instanceof MapShape) return wallsOf(shape.grid);
  const parts = shape instanceof Union ? shape.parts : [shape];
  return parts.map((part) => outlineOf(part, near, axes, sceneSize));
}

/** The outline of a robot that faces along the first axis. */
export function bodyOutline({ body, reach }: Footprint, robotRadius: number): Point[] {
  const distance: Shape['distance'] = (point, gradient) =>
    body.outline.distance(point, gradient) - body.radius - robotRadius;
  return outlineOf({ distance }, [0, 0], [0, 1], 2 * (reach + robotRadius) || 1);
}
