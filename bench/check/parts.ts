import { ringOf } from './distance.js';
import { type Certain, type ConvexShape, type Grid, type Rows, type Shape, along, turned } from './problem.js';

/** A convex shape, turned by `angle` and then moved to `position`. */
export interface Part {
  shape: ConvexShape;
  position?: number[];
  angle: number;
}

function isConvex(vertices: Rows): boolean {
  return ringOf(vertices).every(([x, y], i, ring) => {
    const [[ax, ay], [bx, by]] = [1, 2].map((ahead) => ring[(i + ahead) % ring.length]);
    return (ax - x) * (by - ay) >= (ay - y) * (bx - ax);
  });
}

/** Cuts an outline upright at each corner. In each slab, the inside lies between every other pair of edges. */
function trapezoidsOf(outline: Rows): Rows[] {
  const cuts = [...new Set(outline.map(([x]) => x))].sort((a, b) => a - b);
  return cuts.slice(1).flatMap((right, slab) => {
    const left = cuts[slab];
    const edges = outline.flatMap(([x, y], i) => {
      const [toX, toY] = outline[(i + 1) % outline.length];
      if (Math.min(x, toX) > left || Math.max(x, toX) < right) return [];
      return [[left, right].map((at) => [at, y + ((toY - y) * (at - x)) / (toX - x)])];
    });
    edges.sort(([a, b], [c, d]) => a[1] + b[1] - c[1] - d[1]);
    return edges.flatMap((edge, i) => (i % 2 === 0 ? [[...edge, ...edges[i + 1]]] : []));
  });
}

export function partsOf(shape: Shape, angle: number, position?: number[]): Part[] {
  if (shape.type === 'polygon' && !isConvex(shape.vertices)) {
    return trapezoidsOf(shape.vertices).map((vertices) => ({ shape: { type: 'polygon', vertices }, position, angle }));
  }
  if (shape.type !== 'union') return [{ shape, position, angle }];
  return shape.shapes.flatMap((member) => {
    const shift = member.position && angle !== 0 ? turned(member.position, angle) : member.position;
    const place = position && shift ? along(position, shift, 1) : (position ?? shift);
    return partsOf(member, angle + (member.angle ?? 0), place);
  });
}

/** A map as one fixed obstacle. */
export function occupied({ resolution, origin, cells }: Grid): Certain {
  const square: Shape = { type: 'box', size: [resolution, resolution] };
  const shapes = cells.flatMap((row, j) =>
    row.flatMap((cell, i) => (cell ? { ...square, position: [(i + 0.5) * resolution, (j + 0.5) * resolution] } : [])),
  );
  return { shape: { type: 'union', shapes }, position: origin };
}
