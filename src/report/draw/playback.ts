import type { Interval, PlaybackFigure, Point, View } from '../figures.js';
import { formatSetting } from '../format.js';
import { drawMoment, momentLegend } from './moment.js';
import { REFERENCE_STYLE } from './pen.js';
import { drawPlane } from './plane.js';
import type { Sheet } from './sheet.js';

type Run = PlaybackFigure['runs'][number];

/** Half the width of a close-up that holds most of the run's plans and their margins. */
function closeUpReach({ moments }: Run): number {
  const reaches = moments.map(({ position, plan, obstacles }) => {
    const length = Math.hypot(...plan[plan.length - 1].map((value, axis) => value - position[axis]));
    return length + 3 * Math.max(0, ...obstacles.map(({ forecast }) => forecast?.threshold ?? 0));
  });
  return 1.5 * reaches.sort((first, second) => first - second)[Math.floor(0.75 * reaches.length)];
}

/** The view at the same shape, zoomed in on the point. */
function closeUp(view: View, centre: Point, reach: number): View {
  const spans = [view.x, view.y].map(([low, high]) => high - low);
  const zoom = Math.min(1, (2 * reach) / (view.labels[1] ? Math.min(...spans) : spans[0])) || 1;
  const [x, y] = view.axes.map((axis, side): Interval => {
    const middle = centre[axis] ?? 0;
    return [middle - (zoom * spans[side]) / 2, middle + (zoom * spans[side]) / 2];
  });
  return { ...view, x, y };
}

/** One moment of one run, in every view. */
export function playbackSheet(
  document: Document,
  figure: PlaybackFigure,
  run: Run,
  index: number,
  follows: boolean,
): Sheet {
  const moment = run.moments[index];
  const trail = run.moments.slice(0, index + 1).map(({ position }) => position);
  const robot = { trail, radius: figure.robotRadius, color: run.color };
  const panels = figure.views.map((whole) => ({
    title: `${run.label}, at ${formatSetting(moment.time)} ${figure.units.time}`,
    draw: (width: number) => {
      const view = follows ? closeUp(whole, moment.position, closeUpReach(run)) : whole;
      return drawPlane(document, view, width, (pen) => [
        pen.line(figure.reference, REFERENCE_STYLE),
        ...drawMoment(pen, moment, robot),
      ]);
    },
  }));
  const hasObstacles = figure.views[0].outlines.length > 0;
  return {
    panels,
    mostColumns: 2,
    leastPanelWidth: 380,
    legend: momentLegend(run.color, 'Reference now', hasObstacles),
  };
}
