import type { Encounter, PathsFigure, Robot } from '../figures.js';
import { COLORS } from '../palette.js';
import { CROSS, DIAMOND, type LegendEntry } from './legend.js';
import { OBSTACLE_STYLE, type Pen, REFERENCE_STYLE, ROUTE_STYLE } from './pen.js';
import { drawPlane, isStrip } from './plane.js';
import type { Sheet } from './sheet.js';
import type { Attributes } from './svg.js';

const TRACK_STYLE = { stroke: COLORS.reference, 'stroke-width': 1, 'stroke-opacity': 0.6 };
const COLLISION_STYLE = { stroke: COLORS.ink, 'stroke-width': 2.5 };
const START_STYLE = { fill: COLORS.paper, stroke: COLORS.ink, 'stroke-width': 1.3 };

function robotMark(pen: Pen, { robot: pose, collided }: Encounter, color: string, { radius, body }: Robot): SVGElement {
  const { position } = pose;
  if (!collided) return pen.disc(position, 0, 3.5, { fill: color, stroke: COLORS.paper });
  const style = { fill: color, 'fill-opacity': 0.5 };
  return pen.group('collision', [
    body ? pen.body(body, pose, 0, style) : pen.disc(position, radius, 0, style),
    pen.glyph(position, CROSS, { stroke: COLORS.paper, 'stroke-width': 5 }),
    pen.glyph(position, CROSS, COLLISION_STYLE),
  ]);
}

const bodyStyle = (color: string): Attributes => ({
  fill: color,
  'fill-opacity': 0.12,
  stroke: color,
  'stroke-width': 0.8,
});

function paintRun(
  pen: Pen,
  { reference, robot }: PathsFigure,
  { path, encounters, color, poses, route }: PathsFigure['runs'][number],
): Node[] {
  const { body } = robot;
  const obstacles = encounters.map(({ obstacle }) => pen.shapes(obstacle.shape, [obstacle.position], OBSTACLE_STYLE));
  return [
    pen.group('obstacles', obstacles),
    ...encounters.flatMap(({ track }) => pen.arrow(track, TRACK_STYLE)),
    pen.line(reference, REFERENCE_STYLE),
    ...(route ? [pen.group('route', [pen.line(route, ROUTE_STYLE)])] : []),
    ...(body
      ? [
          pen.group(
            'bodies',
            poses.map((pose) => pen.body(body, pose, 0, bodyStyle(color))),
          ),
        ]
      : []),
    pen.group('path', [pen.line(path, { stroke: color, 'stroke-width': 2.2 })]),
    ...encounters.map((encounter) => robotMark(pen, encounter, color, robot)),
    ...path.slice(0, 1).map((start) => pen.glyph(start, DIAMOND, START_STYLE)),
  ];
}

function pathsLegend({ runs, robot }: PathsFigure): LegendEntry[] {
  const encounters = runs.flatMap((run) => run.encounters);
  const entries: LegendEntry[] = [
    { label: 'Reference', swatch: 'line', style: REFERENCE_STYLE },
    { label: 'Start', swatch: 'diamond', style: START_STYLE },
  ];
  if (runs.some(({ route }) => route)) entries.push({ label: 'First route', swatch: 'line', style: ROUTE_STYLE });
  if (robot.body) entries.push({ label: 'Body', swatch: 'area', style: bodyStyle(COLORS.muted) });
  if (encounters.length > 0) {
    entries.push(
      { label: 'Obstacle at closest approach', swatch: 'area', style: OBSTACLE_STYLE },
      { label: 'Its track', swatch: 'line', style: TRACK_STYLE },
      { label: 'Robot at that time', swatch: 'dot', style: { fill: COLORS.muted } },
    );
  }
  if (encounters.some(({ collided }) => collided)) {
    entries.push({ label: 'Collision', swatch: 'cross', style: COLLISION_STYLE });
  }
  return entries;
}

/** One panel per run and view. */
export function pathsSheet(document: Document, figure: PathsFigure): Sheet {
  const { views, runs } = figure;
  const panels = views.flatMap((view, row) =>
    runs.map((run) => ({
      title: row === 0 ? run.label : `${run.label}, from the side`,
      note: row === 0 ? run.note : undefined,
      draw: (width: number) => drawPlane(document, view, width, (pen) => paintRun(pen, figure, run)),
    })),
  );
  const mostColumns = views.every(isStrip) ? 1 : runs.length > 1 ? runs.length : views.length;
  return { panels, mostColumns, leastPanelWidth: 300, legend: pathsLegend(figure) };
}
