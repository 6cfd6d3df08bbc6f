import { isVerified } from '../../planner/request/plan.js';
import type { Forecast, Moment, Point, Robot } from '../figures.js';
import { COLORS } from '../palette.js';
import type { LegendEntry } from './legend.js';
import { OBSTACLE_STYLE, type Pen, ROUTE_STYLE } from './pen.js';

/** A margin this near to zero, as a share of the distance to keep, is the solver's rounding. */
const ROUNDING = 1e-3;

const SCAN_DOT = 2.5;
const SAMPLE_STYLE = {
  fill: COLORS.purple,
  'fill-opacity': 0.1,
  stroke: COLORS.purple,
  'stroke-opacity': 0.4,
  'stroke-width': 0.6,
};
const KEPT_STYLE = { fill: COLORS.green, 'fill-opacity': 0.2, stroke: COLORS.green };
const BROKEN_STYLE = { fill: COLORS.orange, 'fill-opacity': 0.5, stroke: COLORS.ink, 'stroke-dasharray': '3 3' };
const TARGET_STYLE = { fill: COLORS.paper, stroke: COLORS.ink, 'stroke-width': 1.5 };

export function momentLegend(color: string, targetLabel: string, moments: readonly Moment[]): LegendEntry[] {
  const robot: LegendEntry[] = [
    { label: 'Robot', swatch: 'disc', style: { fill: color } },
    { label: 'Plan', swatch: 'dots', style: { stroke: COLORS.ink, 'stroke-width': 3 } },
    { label: targetLabel, swatch: 'dot', style: TARGET_STYLE },
  ];
  if (moments.some(({ route }) => route)) robot.push({ label: 'Route', swatch: 'line', style: ROUTE_STYLE });
  if (moments.some(({ scan }) => scan)) {
    robot.push({ label: 'Lidar', swatch: 'dots', style: { stroke: COLORS.vermilion, 'stroke-width': SCAN_DOT } });
  }
  if (moments.every(({ obstacles }) => obstacles.length === 0)) return robot;
  return [
    ...robot,
    { label: 'Obstacle now', swatch: 'area', style: OBSTACLE_STYLE },
    { label: 'Its samples', swatch: 'area', style: { ...SAMPLE_STYLE, 'fill-opacity': 0.25, 'stroke-width': 1.5 } },
    { label: 'Safety margin, kept', swatch: 'disc', style: KEPT_STYLE },
    { label: 'Safety margin, broken', swatch: 'disc', style: BROKEN_STYLE },
  ];
}

/** The least margin over the obstacles, if there are any. Only a verified plan's is rounded to zero. */
export function leastMargin(moment: Moment): number | undefined {
  const margins = moment.obstacles
    .flatMap(({ forecast }) => forecast ?? [])
    .map(({ margin, threshold }) => (isVerified(moment) && Math.abs(margin) < ROUNDING * threshold ? 0 : margin));
  return margins.length > 0 ? Math.min(...margins) : undefined;
}

function marginArea(pen: Pen, moment: Moment, robot: Robot, { stage, margin, threshold }: Forecast): SVGElement {
  const style = margin < 0 && !isVerified(moment) ? BROKEN_STYLE : KEPT_STYLE;
  const pose = { position: moment.plan[stage], heading: moment.headings?.[stage] };
  return robot.body
    ? pen.body(robot.body, pose, threshold - robot.radius, style)
    : pen.disc(pose.position, threshold, 0, style);
}

/** One planning step, from the back to the front. */
export function drawMoment(
  pen: Pen,
  moment: Moment,
  robot: Robot & { trail: readonly Point[]; color: string },
): SVGElement[] {
  const { obstacles, plan, target, route, scan } = moment;
  const watched = obstacles.flatMap(({ forecast, ...placed }) => (forecast ? [{ ...placed, forecast }] : []));
  const now = obstacles.map(({ shape, position }) => pen.shapes(shape, [position], OBSTACLE_STYLE));
  // The samples of a fixed obstacle would only paint over it.
  const samples = watched
    .filter(({ position, forecast }) => forecast.samples.some((sample) => sample.some((x, i) => x !== position[i])))
    .map(({ shape, forecast }) => pen.shapes(shape, forecast.samples, SAMPLE_STYLE));
  // Obstacles that are tightest at one stage share a disc, and the least margin colours it.
  const loosestFirst = watched.map(({ forecast }) => forecast).sort((first, second) => second.margin - first.margin);
  const byStage = new Map(loosestFirst.map((forecast) => [forecast.stage, forecast]));
  const margins = [...byStage.values()].map((forecast) => marginArea(pen, moment, robot, forecast));
  return [
    pen.group('obstacles', now),
    ...(scan ? [pen.group('lidar', [pen.dots(scan, SCAN_DOT, COLORS.vermilion)])] : []),
    ...(route ? [pen.group('route', [pen.line(route, ROUTE_STYLE)])] : []),
    pen.group('samples', samples),
    pen.group('safety margin', margins),
    pen.line(robot.trail, { stroke: robot.color, 'stroke-width': 2, 'stroke-opacity': 0.75 }),
    pen.group('plan', [pen.line(plan, { stroke: COLORS.ink, 'stroke-width': 0.7 }), pen.dots(plan, 3, COLORS.ink)]),
    pen.group('target', [pen.disc(target, 0, 4, TARGET_STYLE)]),
    pen.group('robot', pen.robot(robot, moment, 5.5, robot.color)),
  ];
}
