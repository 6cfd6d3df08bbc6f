import type { Interval, Moment, PlaybackFigure, Robot, View } from '../figures.js';
import { formatSetting } from '../format.js';
import { drawMoment, momentLegend } from './moment.js';
import { type Pen, REFERENCE_STYLE } from './pen.js';
import { STRIP_RATIO, drawPlane, isStrip } from './plane.js';
import type { Panel, Sheet } from './sheet.js';

type Run = PlaybackFigure['runs'][number];

/** A close-up's size, as a share of the whole view. */
const ZOOM = { least: 0.7, most: 1e-3 };

/** The width of a close-up that holds most of the run's plans and their margins. */
function closeUpSpan({ moments }: Run, { body = [] }: Robot): number {
  const reach = Math.max(0, ...body.map((corner) => Math.hypot(...corner)));
  const spans = moments.map(({ position, plan, obstacles }) => {
    const length = Math.hypot(...plan[plan.length - 1].map((value, axis) => value - position[axis]));
    return length + 2 * reach + 4 * Math.max(0, ...obstacles.map(({ forecast }) => forecast?.threshold ?? 0));
  });
  return 1.1 * spans.sort((first, second) => first - second)[Math.floor(0.75 * spans.length)];
}

/** The view, zoomed in on the middle of the plan, but never so far ahead that the robot is out. */
function closeUp(view: View, { position, plan }: Moment, span: number): View {
  const spans = [view.x, view.y].map(([low, high]) => high - low);
  // A strip's close-up is no longer than the plan. Any other keeps the view's shape.
  if (isStrip(view) && view.labels[1]) spans[1] = spans[0] / STRIP_RATIO;
  const fitted = isStrip(view) ? spans[0] : Math.min(spans[1], Math.max(spans[0], spans[1] / 2));
  const zoom = Math.max(ZOOM.most, Math.min(ZOOM.least, span / fitted));
  const [x, y] = view.axes.map((axis, side): Interval => {
    const half = (zoom * spans[side]) / 2;
    const [robot, end] = [position[axis] ?? 0, plan[plan.length - 1][axis] ?? 0];
    const middle = robot + Math.max(-0.8 * half, Math.min(0.8 * half, (end - robot) / 2));
    return [middle - half, middle + half];
  });
  return { ...view, x, y };
}

/** One moment of one run: every view, each beside its close-up. */
export function playbackSheet(document: Document, figure: PlaybackFigure, run: Run, index: number): Sheet {
  const moment = run.moments[index];
  const trail = run.moments.slice(0, index + 1).map(({ position }) => position);
  const robot = { ...figure.robot, trail, color: run.color };
  const paint = (pen: Pen): Node[] => [pen.line(figure.reference, REFERENCE_STYLE), ...drawMoment(pen, moment, robot)];
  const panel = (title: string, view: View): Panel => ({
    title,
    draw: (width) => drawPlane(document, view, width, paint),
  });

  const heading = `${run.label}, at ${formatSetting(moment.time)} ${figure.units.time}`;
  const panels = figure.views.flatMap((view, row) => [
    panel(row === 0 ? heading : 'From the side', view),
    panel('Close-up', closeUp(view, moment, closeUpSpan(run, figure.robot))),
  ]);
  const legend = momentLegend(run.color, 'Target', run.moments);
  return { panels, mostColumns: figure.views.every(isStrip) ? 1 : 2, leastPanelWidth: 320, legend };
}
