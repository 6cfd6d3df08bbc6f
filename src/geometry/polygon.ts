import { type Face, RELATIVE_ROUNDING } from './faces.js';
import type { Placement } from './placed.js';
import type { Shape } from './shape.js';

/** Per edge: the normal's x and y, the offset, and where the edge starts and ends along its line. */
export const EDGE = 5;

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
  constructor(readonly edges: Float64Array) {}

  static ofFaces(faces: readonly Face[]): Polygon {
    const edges = faces.flatMap((face) => {
      const extent = extentOf(face, faces);
      return extent ? [...face.normal, face.offset, ...extent] : [];
    });
    return new Polygon(Float64Array.from(edges));
  }

  get isEmpty(): boolean {
    return this.edges.length === 0;
  }

  get isBounded(): boolean {
    return this.edges.every(Number.isFinite);
  }

  /** Where each edge starts, if it does. */
  corners(): [number, number][] {
    const corners: [number, number][] = [];
    for (let at = 0; at < this.edges.length; at += EDGE) {
      const [x, y, offset, start] = this.edges.subarray(at, at + EDGE);
      if (start > -Infinity) corners.push([offset * x - start * y, offset * y + start * x]);
    }
    return corners;
  }

  placed({ position, cos, sin }: Placement): Polygon {
    const edges = this.edges.slice();
    for (let at = 0; at < edges.length; at += EDGE) {
      const x = cos * edges[at] - sin * edges[at + 1];
      const y = sin * edges[at] + cos * edges[at + 1];
      const along = x * position[1] - y * position[0];
      edges[at] = x;
      edges[at + 1] = y;
      edges[at + 2] += x * position[0] + y * position[1];
      edges[at + 3] += along;
      edges[at + 4] += along;
    }
    return new Polygon(edges);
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
