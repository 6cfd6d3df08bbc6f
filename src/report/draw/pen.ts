import type { PlacedObstacle, Point, View } from '../figures.js';
import { COLORS } from '../palette.js';
import { type Attributes, pixel, polyline, svgElement } from './svg.js';

/** An obstacle that would be smaller than this many pixels is drawn as a dot, so that it can be seen at all. */
const SMALLEST_OBSTACLE = 3;

export const OBSTACLE_STYLE = { fill: COLORS.obstacle, 'fill-opacity': 0.85, stroke: COLORS.muted };
export const REFERENCE_STYLE = { stroke: COLORS.reference, 'stroke-width': 1.2, 'stroke-dasharray': '5 4' };

/** Makes SVG elements from positions in the world, for one view with equal scales. */
export class Pen {
  constructor(
    private readonly document: Document,
    private readonly view: Pick<View, 'axes' | 'x' | 'y' | 'outlines'>,
    /** The pixel of the view's top left corner. */
    private readonly corner: Point,
    private readonly pixelsPerUnit: number,
  ) {}

  toPixel(point: Point): Point {
    const { axes, x, y } = this.view;
    return [
      this.corner[0] + (point[axes[0]] - x[0]) * this.pixelsPerUnit,
      this.corner[1] + (y[1] - (point[axes[1]] ?? 0)) * this.pixelsPerUnit,
    ];
  }

  group(name: string, children: Node[]): SVGElement {
    return svgElement(this.document, 'g', { 'aria-label': name }, ...children);
  }

  line(points: readonly Point[], style: Attributes): SVGElement {
    return this.path(polyline(points.map((point) => this.toPixel(point))), style);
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
