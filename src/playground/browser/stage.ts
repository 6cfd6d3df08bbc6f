import { readFootprint } from '../../geometry/footprint/footprint.js';
import { readShape } from '../../geometry/read.js';
import { find } from '../../report/browser/dom.js';
import { type LegendEntry, drawLegend } from '../../report/draw/legend.js';
import { drawMoment, momentLegend } from '../../report/draw/moment.js';
import { OBSTACLE_STYLE, Pen } from '../../report/draw/pen.js';
import type { Moment, Point, Robot } from '../../report/figures.js';
import { bodyOutline, piecesOf } from '../../report/scene/outline.js';
import { METHOD_STYLES } from '../../report/methods.js';
import { COLORS } from '../../report/palette.js';
import { ARENA, CAR_BODY, OBSTACLES, ROBOT_RADIUS } from '../arena.js';
import type { Tuning, Vehicle } from '../messages.js';
import type { Brush } from './brush.js';

const [x, y] = ARENA;
const WIDTH = x[1] - x[0];
const TRAIL_STEPS = 250;

/** Metres of arrow per m/s² of wind. */
const WIND_SCALE = 0.08;
const WIND_STYLE = { stroke: COLORS.sky, 'stroke-width': 1.3, 'stroke-opacity': 0.6 };
const GOAL_STYLE = { fill: 'none', stroke: COLORS.ink, 'stroke-width': 1.5 };

const outlines = OBSTACLES.map(({ shape }) => piecesOf(readShape(shape, 'shape', 2), [0, 0], [0, 1], WIDTH));

const ROBOTS: Record<Vehicle, Robot> = {
  mass: { radius: ROBOT_RADIUS },
  car: { radius: 0, body: bodyOutline(readFootprint(CAR_BODY, 'body'), 0) },
};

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
  private last?: { moment: Moment; wind: Point; tuning: Tuning };

  constructor(
    private readonly arena: HTMLElement,
    private readonly brush: Brush,
  ) {
    new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(arena);
  }

  show(moment: Moment, wind: Point, tuning: Tuning): void {
    this.trail = moment.time === 0 ? [moment.position] : [...this.trail.slice(-TRAIL_STEPS), moment.position];
    this.last = { moment, wind, tuning };
    this.draw();
  }

  draw(): void {
    if (this.last === undefined) return;
    const { moment, wind, tuning } = this.last;
    const { color } = METHOD_STYLES[tuning.l1 ? 'l1' : 'baseline'];
    const width = this.arena.clientWidth;
    const pen = new Pen(document, { axes: [0, 1], x, y, outlines: [...outlines, this.brush.walls] }, width / WIDTH);
    this.picture.replaceChildren(
      windArrows(pen, wind),
      pen.group('walls', [pen.shapes(outlines.length, [[0, 0]], OBSTACLE_STYLE)]),
      ...drawMoment(pen, moment, { ...ROBOTS[tuning.vehicle], trail: this.trail, color }),
      pen.disc(moment.target, 0, 11, GOAL_STYLE),
    );
    const windEntry: LegendEntry = { label: 'Wind', swatch: 'line', style: WIND_STYLE };
    const { element, height } = drawLegend(document, [...momentLegend(color, 'Goal', [moment]), windEntry], width);
    this.legend.replaceChildren(element);
    this.legend.style.height = `${height}px`;
  }
}
