import type { Model, Rows } from '../check/problem.js';

/** A planner's options as plain lists, with diagonal weights. */
export interface Robot extends Model {
  cost: { Q: number[]; R: number[]; Qf: number[] };
  inputLimits: { min: number[]; max: number[] };
  risk: { beta: number; radius: number; order: 1; samples: number };
}

export const DT = 0.1;
const MOST_ACCELERATION = 8;
const VELOCITY_NOISE = 0.05;
/** Seconds that all the lags of an actuator add up to. */
const ACTUATOR_DELAY = 0.05;

function table(rows: number, columns: number, entry: (row: number, column: number) => number): Rows {
  return Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
}

/**
 * A double integrator on each axis. States beyond position and velocity are first-order lags between the input and
 * the acceleration, so that a larger state leaves the task much the same.
 */
export function createRobot(dimension: number, states: number, horizon: number, samples: number): Robot {
  const lagRate = (states / dimension - 2) / ACTUATOR_DELAY;
  const isLag = (i: number): boolean => i >= 2 * dimension;
  const drive = (i: number): number => (isLag(i) ? lagRate : 1);
  const Q = Array.from({ length: states }, (_, i) => (isLag(i) ? 0 : i < dimension ? 10 : 1));
  const perAxis = (value: number): number[] => new Array<number>(dimension).fill(value);
  return {
    system: {
      A: table(states, states, (i, j) => (j === i + dimension ? drive(i) : j === i && isLag(i) ? -lagRate : 0)),
      B: table(states, dimension, (i, j) => (states + j === i + dimension ? drive(i) : 0)),
      noise: table(states, dimension, (i, j) => (i === dimension + j ? VELOCITY_NOISE : 0)),
      position: table(dimension, states, (i, j) => Number(i === j)),
    },
    dt: DT,
    horizon,
    cost: { Q, R: perAxis(0.1), Qf: Q.map((weight) => 5 * weight) },
    inputLimits: { min: perAxis(-MOST_ACCELERATION), max: perAxis(MOST_ACCELERATION) },
    risk: { beta: 0.05, radius: 0.04, order: 1, samples },
  };
}
