import { distanceTo, ringDistance, ringOf } from './distance.js';
import { type Part, partsOf } from './parts.js';
import { type AnyModel, type Body, type ConvexShape, type Rows, along, dot, length, turned } from './problem.js';

/** Metres between the robot and one convex part of an obstacle, from whose position it is `offset`. */
export type Gap = (offset: readonly number[], heading: number) => number;

/** An unbounded polytope is cut off this many metres out. */
const FAR = 1e4;

function rectangle([width, height]: readonly number[]): Rows {
  return [1, -1, -1, 1].map((sign, corner) => [(sign * width) / 2, (corner < 2 ? height : -height) / 2]);
}

/** The part of a ring where normal . y <= limit. */
function clipped(ring: Rows, normal: readonly number[], limit: number): Rows {
  return ring.flatMap((from, i) => {
    const to = ring[(i + 1) % ring.length];
    const [before, after] = [dot(normal, from) - limit, dot(normal, to) - limit];
    const crossing = before * after < 0 ? [along(from, along(to, from, -1), before / (before - after))] : [];
    return before <= 0 ? [from, ...crossing] : crossing;
  });
}

/** A shape in the plane, as the points within `rounding` of a convex ring. */
function outlineOf(shape: ConvexShape): { ring: Rows; rounding: number } {
  switch (shape.type) {
    case 'circle':
    case 'ball':
      return { ring: [[0, 0]], rounding: shape.radius };
    case 'box':
      return { ring: rectangle(shape.size), rounding: 0 };
    case 'polygon':
      return { ring: ringOf(shape.vertices), rounding: 0 };
    case 'polytope': {
      const ring = shape.A.reduce((rest, row, i) => clipped(rest, row, shape.b[i]), rectangle([FAR, FAR]));
      return { ring, rounding: 0 };
    }
  }
}

function hasSeparatingEdge(ring: Rows, other: Rows): boolean {
  return ring.some(([x, y], i) => {
    const [toX, toY] = ring[(i + 1) % ring.length];
    return other.every((point) => (toX - x) * (point[1] - y) < (toY - y) * (point[0] - x));
  });
}

/** Convex rings that are apart have an edge between them, and are nearest at a vertex of one. */
function betweenRings(first: Rows, second: Rows): number {
  const areSolid = first.length > 1 && second.length > 1;
  if (areSolid && !hasSeparatingEdge(first, second) && !hasSeparatingEdge(second, first)) return 0;
  return Math.min(...first.map(ringDistance(second)), ...second.map(ringDistance(first)));
}

/** How far the robot's body reaches from the point that it turns about. */
export function swingOf({ footprint }: AnyModel): number {
  return footprint ? Math.max(...outlineOf(footprint.shape).ring.map(length)) : 0;
}

function gapTo({ shape, position, angle }: Part, { footprint, robotRadius = 0 }: AnyModel): Gap {
  const inShape = (offset: readonly number[]): readonly number[] => {
    const moved = position ? along(offset, position, -1) : offset;
    return angle === 0 ? moved : turned(moved, -angle);
  };
  if (!footprint) {
    const distance = distanceTo(shape);
    return (offset) => distance(inShape(offset)) - robotRadius;
  }
  const [body, part] = [outlineOf(footprint.shape), outlineOf(shape)];
  return (offset, heading) => {
    const centre = inShape(offset);
    const placed = body.ring.map((vertex) => along(centre, turned(vertex, heading - angle), 1));
    return betweenRings(placed, part.ring) - body.rounding - part.rounding - robotRadius;
  };
}

/** One gap for each convex part. */
export function gapsTo({ shape, angle = 0 }: Body, model: AnyModel): Gap[] {
  return partsOf(shape, angle).map((part) => gapTo(part, model));
}
