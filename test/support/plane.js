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
