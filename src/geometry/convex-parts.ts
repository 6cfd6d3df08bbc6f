import earcut from 'earcut';
import { InputError } from '../input/errors.js';
import { type Matrix, rowOf } from '../math/matrix.js';
import { dot, normalize } from '../math/vector.js';
import { type Face, RELATIVE_ROUNDING } from './faces.js';

type Corner = Float64Array;

/** Twice the triangle's area, positive when it runs anticlockwise. */
function turnOf(a: Corner, b: Corner, c: Corner): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

function edgesMeet(a: Corner, b: Corner, c: Corner, d: Corner): boolean {
  for (let axis = 0; axis < 2; axis++) {
    if (Math.max(a[axis], b[axis]) < Math.min(c[axis], d[axis])) return false;
    if (Math.max(c[axis], d[axis]) < Math.min(a[axis], b[axis])) return false;
  }
  return turnOf(a, b, c) * turnOf(a, b, d) <= 0 && turnOf(c, d, a) * turnOf(c, d, b) <= 0;
}

/** The corners without repeats, once it is sure that the outline does not meet itself. */
function simpleRing(vertices: Matrix, field: string): Corner[] {
  const count = vertices.shape[0];
  const corners = Array.from({ length: count }, (_, i) => rowOf(vertices, i));
  const kept = [...corners.keys()].filter((i) => corners[i].some((x, axis) => x !== corners[(i + 1) % count][axis]));
  const ring = kept.map((i) => corners[i]);
  for (let i = 0; i < ring.length; i++) {
    for (let j = i + 2; j < ring.length - (i === 0 ? 1 : 0); j++) {
      if (!edgesMeet(ring[i], ring[i + 1], ring[j], ring[(j + 1) % ring.length])) continue;
      const found = `an outline that meets itself, on the edges from corners ${kept[i]} and ${kept[j]}`;
      throw new InputError(field, found, 'the corners in order round the outline, or those of a convex polygon');
    }
  }
  return ring;
}

/** Hertel and Mehlhorn: drops each diagonal whose two sides make a convex whole. Rings run anticlockwise. */
function merge(triangles: number[][], corners: Corner[]): number[][] {
  const rings = new Set(triangles);
  const leftOf = new Map<number, number[]>();
  const key = (from: number, to: number): number => from * corners.length + to;
  const enter = (ring: number[]): void =>
    ring.forEach((from, i) => leftOf.set(key(from, ring[(i + 1) % ring.length]), ring));
  const startingAt = (ring: number[], first: number): number[] =>
    ring.slice(ring.indexOf(first)).concat(ring.slice(0, ring.indexOf(first)));
  const isConvexAt = (one: number[], other: number[]): boolean =>
    turnOf(corners[one[one.length - 2]], corners[other[0]], corners[other[1]]) >= 0;
  triangles.forEach(enter);
  for (const [edge, left] of leftOf) {
    const [from, to] = [Math.floor(edge / corners.length), edge % corners.length];
    const right = leftOf.get(key(to, from));
    if (!right || from > to) continue;
    const [first, second] = [startingAt(left, to), startingAt(right, from)];
    if (!isConvexAt(first, second) || !isConvexAt(second, first)) continue;
    const whole = first.concat(second.slice(1, -1));
    rings.delete(left);
    rings.delete(right);
    rings.add(whole);
    enter(whole);
  }
  return [...rings];
}

function facesOfRing(ring: Corner[]): Face[] {
  return ring.map((from, i) => {
    const to = ring[(i + 1) % ring.length];
    const normal = Float64Array.of(to[1] - from[1], from[0] - to[0]);
    normalize(normal);
    return { normal, offset: dot(normal, from) };
  });
}

/** The faces of convex polygons that tile a simple polygon, whose corners come in order, in either direction. */
export function convexParts(vertices: Matrix, field: string): Face[][] {
  const corners = simpleRing(vertices, field);
  const indices = earcut(corners.flatMap((corner) => [...corner]));
  const triangles = Array.from({ length: indices.length / 3 }, (_, i) => {
    const [a, b, c] = indices.slice(3 * i, 3 * i + 3);
    return turnOf(corners[a], corners[b], corners[c]) < 0 ? [a, c, b] : [a, b, c];
  });
  // Three corners on one line make a part without ends, and the parts beside it cover it.
  const hasArea = (faces: Face[]): boolean =>
    faces.some(
      ({ normal: [x, y] }) => Math.abs(x * faces[0].normal[1] - y * faces[0].normal[0]) > 1e3 * RELATIVE_ROUNDING,
    );
  return merge(triangles, corners)
    .map((ring) => facesOfRing(ring.map((index) => corners[index])))
    .filter(hasArea);
}
