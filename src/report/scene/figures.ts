import { encountersOf } from './encounters.js';
import type { ChartsFigure, Moment, PathsFigure, PlaybackFigure, Pose, Series, View } from '../figures.js';
import { bodyOutline } from './outline.js';
import { COLORS } from '../palette.js';
import { rangeOf } from '../range.js';
import { type Flight, type Scene, isFinitePoint, thin } from './scene.js';
import { viewsOf } from './views.js';

/** These keep a page to a few megabytes, and a moment legible. */
const MOST_MOMENTS = 120;
const MOST_FORECASTS = 3;
const MOST_SAMPLES = 40;
const MOST_POSES = 60;
const MOST_ROUTE_POINTS = 200;
/** Along a path, a body is drawn each time that it has moved this many times its reach. */
const POSE_SPACING = 2.6;

export interface SceneFigures {
  paths: PathsFigure | ChartsFigure;
  /** Absent without obstacles. */
  clearance?: ChartsFigure;
  playback: PlaybackFigure;
}

export function timeLabel({ units }: Pick<Scene, 'units'>): string {
  return `Time (${units.time})`;
}

/** Keeps the forecasts of the tightest obstacles alone. */
function lighten(moment: Moment): Moment {
  const tightest = moment.obstacles
    .flatMap(({ forecast }) => forecast ?? [])
    .sort((first, second) => first.margin - second.margin)
    .slice(0, MOST_FORECASTS);
  const obstacles = moment.obstacles.map(({ forecast, ...obstacle }) =>
    forecast && tightest.includes(forecast)
      ? { ...obstacle, forecast: { ...forecast, samples: forecast.samples.slice(0, MOST_SAMPLES) } }
      : obstacle,
  );
  return { ...moment, obstacles, route: moment.route && thin(moment.route, MOST_ROUTE_POINTS) };
}

function posesOf({ footprint }: Scene, { positions, headings }: Flight): Pose[] {
  if (!footprint) return [];
  const poses: Pose[] = [];
  positions.forEach((position, i) => {
    const [x, y] = poses.at(-1)?.position ?? [Infinity, 0];
    const hasMoved = Math.hypot(position[0] - x, position[1] - y) > POSE_SPACING * footprint.reach;
    if (hasMoved && isFinitePoint(position)) poses.push({ position, heading: headings?.[i] });
  });
  return thin(poses, MOST_POSES);
}

function clearanceFigure(scene: Scene): ChartsFigure | undefined {
  const { flights, units } = scene;
  const rangeOver = (runs: Flight[]): ReturnType<typeof rangeOf> =>
    rangeOf(runs.flatMap(({ clearance }) => clearance.map((value) => value ?? NaN)));
  const all = rangeOver(flights);
  if (all === undefined) return undefined;
  const starts = flights.map((flight) => ({ ...flight, clearance: flight.clearance.slice(0, 1) }));
  const [, top] = rangeOver([...flights.filter(({ diverged }) => !diverged), ...starts]) ?? all;
  const series = flights.map(({ label, color, dashed, times, clearance }): Series => {
    return { label, color, dashed, look: 'line', points: clearance.map((value, i) => [times[i], value ?? NaN]) };
  });
  const labels = { title: '', xLabel: timeLabel(scene), yLabel: `Clearance (${units.length})`, belowZero: 'Collision' };
  return {
    kind: 'charts',
    charts: [{ ...labels, series, yScale: 'sqrt', yRange: [Math.min(all[0], -0.004 * top), top] }],
  };
}

/** On a line, paths would hide each other, so they are drawn against time. */
function positionsOverTime(scene: Scene, view: View): ChartsFigure {
  const { times, tracks } = scene.flights.reduce((best, next) => (next.times.length > best.times.length ? next : best));
  const bands = tracks.flatMap(({ shape, positions }) =>
    view.outlines[shape].map(([[low], [high]]): Series => {
      const points = positions.flatMap((at, i) => (at ? [[times[i], at[0], at[0] + low, at[0] + high]] : []));
      return { label: 'Obstacle', color: COLORS.obstacle, look: 'band', points };
    }),
  );
  const target = scene.reference.map(([x], i) => [times[i], x]);
  const series: Series[] = [
    ...bands,
    { label: 'Reference', color: COLORS.reference, dashed: true, look: 'line', points: target },
    ...scene.flights.map(({ label, color, dashed, times, positions }): Series => {
      return { label, color, dashed, look: 'line', points: positions.map(([x], i) => [times[i], x]) };
    }),
  ];
  const chart = { title: '', xLabel: timeLabel(scene), yLabel: view.labels[0], series, yRange: view.x };
  return { kind: 'charts', charts: [chart] };
}

export function sceneFigures(scene: Scene): SceneFigures {
  const { flights, units, robotRadius, footprint } = scene;
  const robot = { radius: robotRadius, body: footprint && bodyOutline(footprint, robotRadius) };
  const reference = [...scene.reference];
  const runs = flights.map((flight) => {
    const { label, color, note, positions, moments } = flight;
    const [path, encounters] = [positions.filter(isFinitePoint), encountersOf(scene, flight)];
    return { label, color, note, path, encounters, poses: posesOf(scene, flight), route: moments.at(0)?.route };
  });
  const views = viewsOf(
    scene,
    runs.flatMap(({ encounters }) => encounters),
  );
  const played = flights.map(({ label, color, moments }) => {
    const usable = moments.filter(({ position, plan }) => [position, ...plan].every(isFinitePoint));
    return { label, color, moments: thin(usable, MOST_MOMENTS).map(lighten) };
  });
  return {
    paths:
      scene.dimension === 1 ? positionsOverTime(scene, views[0]) : { kind: 'paths', views, robot, reference, runs },
    clearance: clearanceFigure(scene),
    playback: {
      kind: 'playback',
      views,
      units,
      robot,
      reference,
      runs: played.filter(({ moments }) => moments.length > 0),
    },
  };
}
