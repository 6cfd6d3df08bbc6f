import type { PlacedObstacle, Point, Pose, Robot, View } from '../figures.js';
import { COLORS } from '../palette.js';
import { type Attributes, pixel, polyline, svgElement } from './svg.js';

/** An obstacle that would be smaller than this many pixels is drawn as a dot, so that it can be seen at all. */
const SMALLEST_OBSTACLE = 3;
const BARB_LENGTH = 6;
const BARB_ANGLE = 0.45;

/** A grown body's outline has a corner for each of this many directions. */
const DIRECTIONS = 48;

/** The fill lies over the stroke, and so hides the edges between a shape's pieces. */
export const OBSTACLE_STYLE = {
  fill: COLORS.obstacle,
  stroke: COLORS.muted,
  'stroke-width': 2,
  'paint-order': 'stroke',
  opacity: 0.9,
};
export const ROUTE_STYLE = { stroke: COLORS.sky, 'stroke-width': 2.5, 'stroke-opacity': 0.7 };
export const REFERENCE_STYLE = { stroke: COLORS.reference, 'stroke-width': 1.2, 'stroke-dasharray': '5 4' };

function grown(body: readonly Point[], margin: number): Point[] {
  return Array.from({ length: DIRECTIONS }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / DIRECTIONS;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [x, y] = body.reduce((best, next) =>
      cos * (next[0] - best[0]) + sin * (next[1] - best[1]) > 0 ? next : best,
    );
    return [x + margin * cos, y + margin * sin];
  });
}

/** Makes SVG elements from positions in the world, for one view with equal scales. Its top left is pixel 0, 0. */
export class Pen {
  constructor(
    private readonly document: Document,
    private readonly view: Pick<View, 'axes' | 'x' | 'y' | 'outlines'>,
    private readonly pixelsPerUnit: number,
  ) {}

  private toPixel(point: Point): Point {
    const { axes, x, y } = this.view;
    return [(point[axes[0]] - x[0]) * this.pixelsPerUnit, (y[1] - (point[axes[1]] ?? 0)) * this.pixelsPerUnit];
  }

  group(name: string, children: Node[]): SVGElement {
    return svgElement(this.document, 'g', { 'aria-label': name }, ...children);
  }

  line(points: readonly Point[], style: Attributes): SVGElement {
    return this.path(polyline(points.map((point) => this.toPixel(point))), style);
  }

  /** A line with a head, if it is long enough to have a direction. The head points from its start to its end. */
  arrow(points: readonly Point[], style: Attributes): SVGElement[] {
    const end = points[points.length - 1];
    const [[x0, y0], [x1, y1]] = [this.toPixel(points[0]), this.toPixel(end)];
    const heading = Math.atan2(y1 - y0, x1 - x0);
    const barbs = [heading - BARB_ANGLE, heading + BARB_ANGLE].map((angle) =>
      this.glyph(end, `l${pixel(-BARB_LENGTH * Math.cos(angle))},${pixel(-BARB_LENGTH * Math.sin(angle))}`, style),
    );
    return [this.line(points, style), ...(Math.hypot(x1 - x0, y1 - y0) > BARB_LENGTH ? barbs : [])];
  }

  /** Round marks of one size in pixels. */
  dots(points: readonly Point[], diameter: number, color: string): SVGElement {
    const data = points.map((point) => `${polyline([this.toPixel(point)])}h0`).join('');
    return this.path(data, { stroke: color, 'stroke-width': diameter });
  }

  /** A disc whose radius is in the world's units, but at least `leastPixels`. */
  disc(centre: Point, radius: number, leastPixels: number, style: Attributes): SVGElement {
    const [cx, cy] = this.toPixel(centre).map(pixel);
    const r = pixel(Math.max(radius * this.pixelsPerUnit, leastPixels));
    return svgElement(this.document, 'circle', { cx, cy, r, ...style });
  }

  /** A small figure, given as relative path data, at a point. */
  glyph(point: Point, data: string, style: Attributes): SVGElement {
    return this.path(polyline([this.toPixel(point)]) + data, style);
  }

  /** The shape at each of the positions. */
  shapes(shape: PlacedObstacle['shape'], positions: readonly Point[], style: Attributes): SVGElement {
    const scale = this.pixelsPerUnit;
    const pieces = this.view.outlines[shape].filter((piece) => piece.length > 0);
    const isTiny = (piece: Point[]): boolean =>
      piece.every(([x, y]) => scale * Math.hypot(x, y) < SMALLEST_OBSTACLE / 2);
    if (pieces.length > 0 && pieces.every(isTiny)) return this.dots(positions, SMALLEST_OBSTACLE, String(style.stroke));
    const outlines = positions.flatMap((position) => {
      const [left, top] = this.toPixel(position);
      return pieces.map((piece) => `${polyline(piece.map(([x, y]) => [left + scale * x, top - scale * y]))}z`);
    });
    return this.path(outlines.join(''), style);
  }

  /** A body at a pose, grown by `margin`. */
  body(body: readonly Point[], { position, heading = 0 }: Pose, margin: number, style: Attributes): SVGElement {
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const corners = (margin > 0 ? grown(body, margin) : body).map(([x, y]) =>
      this.toPixel([position[0] + cos * x - sin * y, position[1] + sin * x + cos * y]),
    );
    return this.path(`${polyline(corners)}z`, style);
  }

  /** The robot in its colour, with a line from its position to its front if it faces some way. */
  robot({ radius, body }: Robot, pose: Pose, leastPixels: number, color: string): SVGElement[] {
    const { position, heading } = pose;
    const style = { fill: color, stroke: COLORS.paper };
    const pixelsTo = (length: number): number => Math.max(length * this.pixelsPerUnit, leastPixels);
    const isSeen = body?.some((corner) => pixelsTo(Math.hypot(...corner)) > leastPixels);
    const shape = body && isSeen ? this.body(body, pose, 0, style) : this.disc(position, radius, leastPixels, style);
    if (heading === undefined || this.view.axes[1] !== 1) return [shape];
    const front = pixelsTo(body ? Math.max(...body.map(([x]) => x)) : radius);
    const nose = `l${pixel(front * Math.cos(heading))},${pixel(-front * Math.sin(heading))}`;
    return [shape, this.glyph(position, nose, { stroke: COLORS.paper, 'stroke-width': 1.5 })];
  }

  private path(d: string, style: Attributes): SVGElement {
    const plain = { fill: 'none', 'stroke-linejoin': 'round', 'stroke-linecap': 'round' };
    return svgElement(this.document, 'path', { d, ...plain, ...style });
  }
}
