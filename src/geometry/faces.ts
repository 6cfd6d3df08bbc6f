import { InputError } from '../input/errors.js';
import { type Matrix, rowOf } from '../math/matrix.js';
import { dot, normalize } from '../math/vector.js';

/** The half-space normal' y <= offset, with a unit normal. */
export interface Face {
  readonly normal: Float64Array;
  readonly offset: number;
}

/** Lengths below this share of a shape's size are rounding errors. */
export const RELATIVE_ROUNDING = 1e-12;

export function emptyPolytopeError(field: string): InputError {
  return new InputError(field, 'an empty polytope', 'rows that some point meets');
}

/** The faces of A y <= b. Rows that every point meets are left out. */
export function facesOfRows(A: Matrix, b: Float64Array, field: string): Face[] {
  const faces: Face[] = [];
  b.forEach((bound, i) => {
    const normal = rowOf(A, i).slice();
    const length = normalize(normal);
    if (length === 0 && bound < 0) throw emptyPolytopeError(field);
    if (length > 0 && bound / length < Infinity) faces.push({ normal, offset: bound / length });
  });
  return faces;
}

/** The faces of min <= y <= max. */
export function facesOfBox(min: Float64Array, max: Float64Array): Face[] {
  const along = (axis: number, sign: number): Float64Array => min.map((_, i) => (i === axis ? sign : 0));
  return Array.from(min)
    .flatMap((lower, axis) => [
      { normal: along(axis, 1), offset: max[axis] },
      { normal: along(axis, -1), offset: -lower },
    ])
    .filter(({ offset }) => offset < Infinity);
}

/** The faces of a convex polygon whose corners come in any order, repeated or not. Undefined if it is not convex. */
export function facesOfPolygon(vertices: Matrix, field: string): Face[] | undefined {
  const corners = Array.from({ length: vertices.shape[0] }, (_, i) => rowOf(vertices, i));
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const size = Math.max(...corners.map((corner) => Math.hypot(corner[0] - x, corner[1] - y)));
  // Corners that were rounded when they were saved may dent an edge a little.
  const tolerance = 1e-6 * size + RELATIVE_ROUNDING * Math.hypot(x, y);
  const angle = (corner: Float64Array): number => Math.atan2(corner[1] - y, corner[0] - x);
  const ring = corners.toSorted((first, second) => angle(first) - angle(second));
  const faces: Face[] = [];
  for (const [i, from] of ring.entries()) {
    const to = ring[(i + 1) % ring.length];
    const normal = Float64Array.of(to[1] - from[1], from[0] - to[0]);
    if (normalize(normal) <= tolerance) continue;
    let offset = -Infinity;
    for (const corner of corners) offset = Math.max(offset, normal[0] * corner[0] + normal[1] * corner[1]);
    if (offset - dot(normal, from) > tolerance) return undefined;
    faces.push({ normal, offset });
  }
  if (faces.length < 3 || faces.some(({ normal, offset }) => offset - dot(normal, [x, y]) <= tolerance / 1000)) {
    throw new InputError(field, 'corners that lie on one line', 'a polygon with an area');
  }
  return faces;
}
