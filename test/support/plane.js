// Plane geometry by brute force, on lists of corners.
import { range } from './planning.js';

export const edgesOf = (ring) => ring.map((from, i) => [from, ring[(i + 1) % ring.length]]);

export function toSegment([x, y], [[ax, ay], [bx, by]]) {
  const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
  const along = Math.min(1, Math.max(0, share));
  return Math.hypot(x - ax - along * (bx - ax), y - ay - along * (by - ay));
}

/** Signed distance to a simple polygon. */
export function toRing([x, y], ring) {
  const edges = edgesOf(ring);
  const crossed = edges.filter(
    ([[ax, ay], [bx, by]]) => ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay),
  );
  return (crossed.length % 2 ? -1 : 1) * Math.min(...edges.map((edge) => toSegment([x, y], edge)));
}

export function place(ring, [x, y], angle = 0) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return ring.map(([u, v]) => [x + cos * u - sin * v, y + sin * u + cos * v]);
}

export const boxRing = (width, height) =>
  range(4, (i) => [((i === 1 || i === 2 ? 1 : -1) * width) / 2, ((i > 1 ? 1 : -1) * height) / 2]);

/** Corners anticlockwise round the origin, at the radii that `radius()` gives. */
export const starRing = (random, count, radius) =>
  range(count, (i) => place([[radius(), 0]], [0, 0], (2 * Math.PI * (i + random.between(0, 0.4))) / count)[0]);

/** Signed distance between two convex polygons: in overlap, minus the shortest move that parts them. */
export function betweenRings(one, other) {
  const along = (ring, [x, y]) => ring.map(([u, v]) => u * x + v * y);
  const gaps = [...edgesOf(one), ...edgesOf(other)].map(([[ax, ay], [bx, by]]) => {
    const normal = [by - ay, ax - bx].map((x) => x / Math.hypot(bx - ax, by - ay));
    const [a, b] = [along(one, normal), along(other, normal)];
    return Math.max(Math.min(...a) - Math.max(...b), Math.min(...b) - Math.max(...a));
  });
  if (Math.max(...gaps) <= 0) return Math.max(...gaps);
  return Math.min(...one.map((corner) => toRing(corner, other)), ...other.map((corner) => toRing(corner, one)));
}

/** The square of each cell of a map's options for which `isWanted` holds. */
export function cellRings({ cells, resolution, origin: [x, y, angle] }, isWanted = (cell) => cell !== 0) {
  const square = (i, j) => place(boxRing(resolution, resolution), [(i + 0.5) * resolution, (j + 0.5) * resolution]);
  return cells.flatMap((row, j) =>
    row.flatMap((cell, i) => (isWanted(cell) ? [place(square(i, j), [x, y], angle)] : [])),
  );
}

/** A map's options, with blocks and single cells strewn over it. */
export function strewnMap(random, columns, rows, origin) {
  const cells = range(rows, () => range(columns, () => (random.between(0, 1) < 0.005 ? 1 : 0)));
  for (let block = 0; block < 4; block++) {
    const [i, j, width, height] = [columns, rows, 14, 14].map((most) => Math.floor(random.between(0, most)));
    for (const row of cells.slice(j, j + height + 1)) row.fill(block === 0 ? -1 : 100, i, i + width + 1);
  }
  return { resolution: 0.1, origin, cells };
}
