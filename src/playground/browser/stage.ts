import { readShape } from '../../geometry/read.js';
import { find } from '../../report/browser/dom.js';
import { type LegendEntry, drawLegend } from '../../report/draw/legend.js';
import { drawMoment, momentLegend } from '../../report/draw/moment.js';
import { Pen } from '../../report/draw/pen.js';
import type { Moment, Point } from '../../report/figures.js';
import { piecesOf } from '../../report/scene/outline.js';
import { COLORS } from '../../report/palette.js';
import { ARENA, OBSTACLES, ROBOT_RADIUS } from '../arena.js';

const [x, y] = ARENA;
const WIDTH = x[1] - x[0];
const TRAIL_STEPS = 250;

/** Metres of arrow per m/s² of wind. */
const WIND_SCALE = 0.08;
const WIND_STYLE = { stroke: COLORS.sky, 'stroke-width': 1.3, 'stroke-opacity': 0.6 };
const GOAL_STYLE = { fill: 'none', stroke: COLORS.ink, 'stroke-width': 1.5 };

const outlines = OBSTACLES.map(({ shape }) => piecesOf(readShape(shape, 'shape', 2), [0, 0], [0, 1], WIDTH));

/** The radius of a circle round each obstacle. */
export const OBSTACLE_REACH = outlines.map((outline) =>
  Math.max(...outline.flat().map((corner) => Math.hypot(...corner))),
);

function windArrows(pen: Pen, wind: Point): SVGElement {
  const [dx, dy] = wind.map((part) => (WIND_SCALE * part) / 2);
  const arrows: SVGElement[] = [];
  for (let px = x[0] + 1; px < x[1] && (dx !== 0 || dy !== 0); px += 2) {
    for (let py = y[0] + 0.5; py < y[1]; py += 2) {
      arrows.push(
        ...pen.arrow(
          [
            [px - dx, py - dy],
            [px + dx, py + dy],
          ],
          WIND_STYLE,
        ),
      );
    }
  }
  return pen.group('wind', arrows);
}

/** The picture of the arena, and its legend. */
export class Stage {
  private readonly picture = find<SVGElement>(document, '#arena svg');
  private readonly legend = find<SVGElement>(document, '#legend');
  private trail: Point[] = [];
  private last?: { moment: Moment; wind: Point; color: string };

  constructor(private readonly arena: HTMLElement) {
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(arena);
  }

  show(moment: Moment, wind: Point, color: string): void {
    this.trail = moment.time === 0 ? [moment.position] : [...this.trail.slice(-TRAIL_STEPS), moment.position];
    this.last = { moment, wind, color };
    this.draw();
  }

  private draw(): void {
    if (this.last === undefined) return;
    const { moment, wind, color } = this.last;
    const width = this.arena.clientWidth;
    const pen = new Pen(document, { axes: [0, 1], x, y, outlines }, width / WIDTH);
    this.picture.replaceChildren(
      windArrows(pen, wind),
      ...drawMoment(pen, moment, { trail: this.trail, radius: ROBOT_RADIUS, color }),
      pen.disc(moment.target, 0, 11, GOAL_STYLE),
    );
    const windEntry: LegendEntry = { label: 'Wind', swatch: 'line', style: WIND_STYLE };
    const { element, height } = drawLegend(document, [...momentLegend(color, 'Goal', [moment]), windEntry], width);
    this.legend.replaceChildren(element);
    this.legend.style.height = `${height}px`;
  }
}
