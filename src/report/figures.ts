/** What a figure shows, as plain data. A page carries it as JSON, and draws it at the reader's width. */

import type { PlanStatus } from '../planner/request/plan.js';

export type Point = readonly number[];
export type Interval = readonly [number, number];

/** The plane of two position axes. An axis that the position lacks reads as zero. */
export interface View {
  axes: readonly [number, number];
  labels: readonly [string, string];
  x: Interval;
  y: Interval;
  /** Each shape's shadow on this plane, around the obstacle's position, as convex pieces. */
  outlines: Point[][][];
}

/** What the robot looks like. */
export interface Robot {
  radius: number;
  /** In place of the disc: a convex outline about the position, facing along the first axis. */
  body?: Point[];
}

export interface Pose {
  position: Point;
  /** In radians from the first axis towards the second. Absent for a robot that faces no way. */
  heading?: number;
}

/** What the planner expected of one obstacle, at the stage where its constraint was tightest. */
export interface Forecast {
  stage: number;
  margin: number;
  /** The distance that the plan must keep from the nearest samples, the robot's radius included. */
  threshold: number;
  samples: readonly Point[];
}

export interface PlacedObstacle {
  /** Index into the view's outlines. */
  shape: number;
  position: Point;
  forecast?: Forecast;
}

/** One planning step. */
export interface Moment extends Pose {
  time: number;
  /** Where the robot should be. */
  target: Point;
  /** Absent without obstacles. */
  clearance?: number;
  status: PlanStatus;
  plan: readonly Point[];
  /** At each stage of the plan. */
  headings?: readonly number[];
  route?: readonly Point[];
  /** Where the lidar's rays hit. */
  scan?: readonly Point[];
  obstacles: readonly PlacedObstacle[];
}

export interface Styled {
  label: string;
  color: string;
  /** In a chart, a dashed line lies on top, so that a line that coincides with it still shows. */
  dashed?: boolean;
}

/** An obstacle and the robot, when they were closest. */
export interface Encounter {
  obstacle: PlacedObstacle;
  track: Point[];
  robot: Pose;
  collided: boolean;
}

export interface PathsFigure {
  kind: 'paths';
  views: View[];
  robot: Robot;
  reference: Point[];
  /** `poses` are those at which a body is drawn, and `route` is the first one. */
  runs: (Styled & { note: string; path: Point[]; encounters: Encounter[]; poses: Pose[]; route?: readonly Point[] })[];
}

export interface PlaybackFigure {
  kind: 'playback';
  views: View[];
  units: { length: string; time: string };
  robot: Robot;
  reference: Point[];
  /** The last one is shown first. */
  runs: (Styled & { moments: Moment[] })[];
}

export interface Series extends Styled {
  /** x and y, then optionally the ends of an interval around y. */
  points: Point[];
  /** `points` marks each point and its interval; `band` fills the interval alone. */
  look: 'line' | 'points' | 'band';
}

export interface Chart {
  title: string;
  xLabel: string;
  yLabel: string;
  series: Series[];
  /** Values outside it are cut off. */
  yRange?: Interval;
  /** A scale that is `log` falls back to linear over a narrow range. `sqrt` magnifies what is near zero. */
  xScale?: 'log';
  yScale?: 'log' | 'sqrt';
  /** Names what lies below zero, which is shaded. */
  belowZero?: string;
}

export interface ChartsFigure {
  kind: 'charts';
  charts: Chart[];
}

/** Estimates with their intervals, in named groups. */
export interface BarsFigure {
  kind: 'bars';
  valueLabel: string;
  groups: { title: string; bars: (Styled & { value: number; interval: Interval; paper?: number })[] }[];
}

export type StillFigure = PathsFigure | ChartsFigure | BarsFigure;
export type Figure = StillFigure | PlaybackFigure;
