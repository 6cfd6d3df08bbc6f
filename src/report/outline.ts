import type { Shape } from '../geometry/shape.js';
import type { Point } from './figures.js';

const DIRECTIONS = 72;

/** A shape is probed from this many times the scene's size. An unbounded one ends there, far outside the picture. */
const FAR = 300;

/**
 * The outline of a convex shape's shadow on the plane of two axes. The shape's nearest point to a far one is its
 * farthest point in that direction, so the distance function alone gives the outline, for any shape in any dimension.
 * On a line, the shape is drawn as a bar.
 */
export function outlineOf(shape: Shape, dimension: number, axes: readonly number[], sceneSize: number): Point[] {
  const gradient = new Float64Array(dimension);
  const farthest = (...direction: number[]): Point => {
    const probe = new Float64Array(dimension);
    direction.forEach((part, i) => (probe[axes[i]] = FAR * sceneSize * part));
    const distance = Math.max(0, shape.distance(probe, gradient));
    return direction.map((_, i) => probe[axes[i]] - distance * gradient[axes[i]]);
  };
  if (dimension === 1) {
    const [[low], [high]] = [farthest(-1), farthest(1)];
    const height = sceneSize / 25;
    return [
      [low, -height],
      [high, -height],
      [high, height],
      [low, height],
    ];
  }
  const points = Array.from({ length: DIRECTIONS }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / DIRECTIONS;
    return farthest(Math.cos(angle), Math.sin(angle));
  });
  const isNew = ([x, y]: Point, i: number): boolean =>
    i === 0 || Math.hypot(x - points[i - 1][0], y - points[i - 1][1]) > 1e-9 * sceneSize;
  return points.filter(isNew);
}
