import { type ConvexShape, type Rows, dot, length } from './problem.js';

/** Distance from a point to a shape: zero inside, as in the paper. */
export type Distance = (point: readonly number[]) => number;

const MOST_SWEEPS = 10_000;
const SETTLED = 1e-11;

/** Hildreth's projection onto A y <= b. Its dual value never exceeds the true distance, wherever it stops. */
function polytopeDistance(A: Rows, b: readonly number[]): Distance {
  const squares = A.map((row) => dot(row, row));
  return (point) => {
    const nearest = [...point];
    const weights = b.map(() => 0);
    for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > SETTLED; sweep++) {
      moved = 0;
      for (let face = 0; face < A.length; face++) {
        const change = Math.max(-weights[face], (dot(A[face], nearest) - b[face]) / squares[face]);
        weights[face] += change;
        for (let i = 0; i < nearest.length; i++) nearest[i] -= change * A[face][i];
        moved += Math.abs(change) * Math.sqrt(squares[face]);
      }
    }
    const shift = point.map((value, i) => value - nearest[i]);
    return Math.sqrt(Math.max(0, 2 * (dot(shift, point) - dot(weights, b)) - dot(shift, shift)));
  };
}

/** The vertices of a convex polygon, anticlockwise. */
export function ringOf(vertices: Rows): Rows {
  const [x, y] = [0, 1].map((axis) => vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / vertices.length);
  return vertices.toSorted((p, q) => Math.atan2(p[1] - y, p[0] - x) - Math.atan2(q[1] - y, q[0] - x));
}

export function ringDistance(ring: Rows): Distance {
  return (point) => {
    let isInside = ring.length > 2;
    let least = Infinity;
    for (let i = 0; i < ring.length; i++) {
      const from = ring[i];
      const to = ring[(i + 1) % ring.length];
      const edgeX = to[0] - from[0];
      const edgeY = to[1] - from[1];
      const offsetX = point[0] - from[0];
      const offsetY = point[1] - from[1];
      if (edgeX * offsetY < edgeY * offsetX) isInside = false;
      const along = Math.min(1, Math.max(0, (offsetX * edgeX + offsetY * edgeY) / (edgeX ** 2 + edgeY ** 2) || 0));
      least = Math.min(least, (offsetX - along * edgeX) ** 2 + (offsetY - along * edgeY) ** 2);
    }
    return isInside ? 0 : Math.sqrt(least);
  };
}

export function distanceTo(shape: ConvexShape): Distance {
  switch (shape.type) {
    case 'circle':
    case 'ball':
      return (point) => Math.max(0, length(point) - shape.radius);
    case 'box':
      return (point) => length(point.map((value, i) => Math.max(0, Math.abs(value) - shape.size[i] / 2)));
    case 'polygon':
      return ringDistance(ringOf(shape.vertices));
    case 'polytope':
      return polytopeDistance(shape.A, shape.b);
  }
}
