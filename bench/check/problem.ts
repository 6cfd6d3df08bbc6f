/** The part of a problem that the check reads, as plain lists. Nothing in this folder imports the planner. */
export type Rows = number[][];

export type ConvexShape =
  | { type: 'circle' | 'ball'; radius: number }
  | { type: 'polytope'; A: Rows; b: number[] }
  | { type: 'polygon'; vertices: Rows }
  | { type: 'box'; size: number[] };

/** A polygon among these may have dents, if its corners are in order. */
export type Shape = ConvexShape | { type: 'union'; shapes: (Shape & { position?: number[]; angle?: number })[] };

export interface Box {
  min?: (number | null)[];
  max?: (number | null)[];
}

export interface LinearSystem {
  A: Rows;
  B: Rows;
  noise?: Rows;
  position: Rows;
  offset?: number[];
}

/** A stage is `substeps` classical Runge-Kutta steps. `position` lists states by their index. */
export interface NonlinearSystem {
  dynamics: (state: readonly number[], input: readonly number[]) => number[];
  position: number[];
  substeps?: number;
}

export interface Model<System = LinearSystem> {
  system: System;
  dt: number;
  horizon: number;
  inputLimits?: Box;
  stateLimits?: Box;
  robotRadius?: number;
  /** A convex body in the plane, turned by the state whose index is `heading`. */
  footprint?: { shape: ConvexShape; heading: number };
  risk: { beta: number; radius: number | number[]; order?: number; samples?: number };
  betweenStages?: 'clear' | 'risk' | 'ignore';
}

export type AnyModel = Model<LinearSystem | NonlinearSystem>;

/** What an obstacle has in any form. `radius` and `beta` replace the model's, and `angle` turns the shape. */
export interface Body {
  shape: Shape;
  radius?: number;
  beta?: number;
  angle?: number;
}

/** `samples` are K x N x d, at stages 1 to K. */
export interface Sampled extends Body {
  samples: Rows[];
}

/** The samples are `path`, K x d, plus `errors`, K x N x d, turned by `heading`. */
export interface Forecast extends Body {
  path: Rows;
  errors: Rows[];
  heading?: number;
}

/** An obstacle whose motion is known. */
export interface Certain extends Body {
  position: number[];
  velocity?: number[];
}

/** `cells[row][column]` is 1 where the square is occupied. `origin` is the least corner of the first. */
export interface Grid {
  resolution: number;
  origin: number[];
  cells: Rows;
}

export interface Situation<Obstacle = Sampled> {
  state: number[];
  obstacles: Obstacle[];
  /** Added to the state's rate. */
  disturbance?: number[];
}

export type AnySituation = Situation<Sampled | Forecast | Certain> & { map?: Grid };

export function dot(first: readonly number[], second: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}

/** `start + factor * direction`. */
export function along(start: readonly number[], direction: readonly number[], factor: number): number[] {
  return start.map((entry, i) => entry + factor * direction[i]);
}

export function length(vector: readonly number[]): number {
  return Math.sqrt(dot(vector, vector));
}

/** In the plane of the first two axes. */
export function turned(vector: readonly number[], angle: number): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const result = vector.slice();
  result[0] = cos * vector[0] - sin * vector[1];
  result[1] = sin * vector[0] + cos * vector[1];
  return result;
}
