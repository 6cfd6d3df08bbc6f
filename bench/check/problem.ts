/** The part of a problem that the check reads, as plain lists. Nothing in this folder imports the planner. */
export type Rows = number[][];

export type Shape =
  | { type: 'circle' | 'ball'; radius: number }
  | { type: 'polytope'; A: Rows; b: number[] }
  | { type: 'polygon'; vertices: Rows }
  | { type: 'box'; size: number[] };

export interface Box {
  min?: (number | null)[];
  max?: (number | null)[];
}

export interface Model {
  system: { A: Rows; B: Rows; noise?: Rows; position: Rows };
  dt: number;
  horizon: number;
  inputLimits?: Box;
  stateLimits?: Box;
  robotRadius?: number;
  risk: { beta: number; radius: number | number[]; order?: number; samples?: number };
}

export interface Situation {
  state: number[];
  /** `samples` are K x N x d, at stages 1 to K. */
  obstacles: { shape: Shape; samples: Rows[] }[];
}

export function dot(first: readonly number[], second: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}
