import { type Face, RELATIVE_ROUNDING } from './faces.js';
import type { Shape } from './shape.js';

/** Per edge: the normal's x and y, the offset, and where the edge starts and ends along its line. */
const EDGE = 5;

/** Where the other faces cut the line of `face`, or undefined if they leave none of it. */
function extentOf({ normal: [x, y], offset }: Face, faces: readonly Face[]): [number, number] | undefined {
  let [start, end] = [-Infinity, Infinity];
  for (const other of faces) {
    const slope = x * other.normal[1] - y * other.normal[0];
    const rounding = RELATIVE_ROUNDING * (Math.abs(offset) + Math.abs(other.offset)) * 1e-2;
    const room = other.offset - offset * (x * other.normal[0] + y * other.normal[1]) + rounding;
    if (slope > RELATIVE_ROUNDING) end = Math.min(end, room / slope);
    else if (slope < -RELATIVE_ROUNDING) start = Math.max(start, room / slope);
    else if (room < 0) return undefined;
  }
  return start <= end ? [start, end] : undefined;
}

/** A polytope in the plane, bounded or not. Its nearest point is on the edge whose line is farthest behind. */
export class Polygon implements Shape {
  private readonly edges: Float64Array;

  constructor(faces: readonly Face[]) {
    const edges = faces.flatMap((face) => {
      const extent = extentOf(face, faces);
      return extent ? [...face.normal, face.offset, ...extent] : [];
    });
    this.edges = Float64Array.from(edges);
  }

  get isEmpty(): boolean {
    return this.edges.length === 0;
  }

  distance(point: Float64Array, gradient?: Float64Array): number {
    const { edges } = this;
    const x = point[0];
    const y = point[1];
    let nearest = 0;
    let height = -Infinity;
    for (let at = 0; at < edges.length; at += EDGE) {
      const above = edges[at] * x + edges[at + 1] * y - edges[at + 2];
      if (above > height) {
        height = above;
        nearest = at;
      }
    }
    const normalX = edges[nearest];
    const normalY = edges[nearest + 1];
    const along = normalX * y - normalY * x;
    let beyond = 0;
    if (height >= 0) {
      if (along < edges[nearest + 3]) beyond = along - edges[nearest + 3];
      else if (along > edges[nearest + 4]) beyond = along - edges[nearest + 4];
    }
    const distance = beyond === 0 ? height : Math.sqrt(height * height + beyond * beyond);
    if (gradient) {
      const isOnFace = beyond === 0 || distance === 0;
      gradient[0] = isOnFace ? normalX : (height * normalX - beyond * normalY) / distance;
      gradient[1] = isOnFace ? normalY : (height * normalY + beyond * normalX) / distance;
    }
    return distance;
  }
}
