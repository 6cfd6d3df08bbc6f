import type { PlacedObstacle, Point, View } from '../figures.js';
import { COLORS } from '../palette.js';
import { type Attributes, pixel, polyline, svgElement } from './svg.js';

/** An obstacle that would be smaller than this many pixels is drawn as a dot, so that it can be seen at all. */
const SMALLEST_OBSTACLE = 3;
const BARB_LENGTH = 6;
const BARB_ANGLE = 0.45;

export const OBSTACLE_STYLE = { fill: COLORS.obstacle, 'fill-opacity': 0.85, stroke: COLORS.muted };
export const REFERENCE_STYLE = { stroke: COLORS.reference, 'stroke-width': 1.2, 'stroke-dasharray': '5 4' };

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
    const offsets = this.view.outlines[shape].map(([x, y]) => [x * this.pixelsPerUnit, -y * this.pixelsPerUnit]);
    const isTiny = offsets.length > 0 && offsets.every(([x, y]) => Math.hypot(x, y) < SMALLEST_OBSTACLE / 2);
    if (isTiny) return this.dots(positions, SMALLEST_OBSTACLE, String(style.stroke));
    const outlines = positions.map((position) => {
      const [left, top] = this.toPixel(position);
      return polyline(offsets.map(([x, y]) => [left + x, top + y]));
    });
    return this.path(outlines.map((outline) => outline && `${outline}z`).join(''), style);
  }

  private path(d: string, style: Attributes): SVGElement {
    const plain = { fill: 'none', 'stroke-linejoin': 'round', 'stroke-linecap': 'round' };
    return svgElement(this.document, 'path', { d, ...plain, ...style });
  }
}
