import type { Backend } from '../../solvers/problem.js';

/** How far a backend can be trusted. Lengths are in the solver's own units, where the answer is of about unit size. */
export interface Tuning {
  /** What the solver is asked for. */
  readonly tolerance: number;
  /** The room that is left inside each inequality, so that the solver's error cannot cross it. */
  readonly tightening: number;
  /** The error that is accepted in an equality. */
  readonly equalityTolerance: number;
  /** How much more a metre of violation weighs than a metre of tracking error, when no plan is safe. */
  readonly stiffness: number;
  /** What an iteration takes from a step's allowance. An active-set method's are counted with the rows. */
  readonly workPerIteration: number;
}

const FIRST_ORDER: Tuning = {
  tolerance: 1e-5,
  tightening: 4e-5,
  equalityTolerance: 1e-4,
  stiffness: 1e4,
  workPerIteration: 0.1,
};

export const TUNINGS: Record<Backend, Tuning> = {
  daqp: { tolerance: 1e-9, tightening: 1e-8, equalityTolerance: 1e-8, stiffness: 1e6, workPerIteration: 0 },
  highs: { tolerance: 1e-7, tightening: 1e-6, equalityTolerance: 1e-6, stiffness: 1e5, workPerIteration: 0 },
  osqp: FIRST_ORDER,
  scs: FIRST_ORDER,
};

/** A nonlinear model's steps would be too short under a steeper price. */
export const NONLINEAR_STIFFNESS = 1e4;
/** Rows that take about as long as the rest of a solve. */
export const ROWS_PER_WORK = 12;
/** Iterations that count as another solve. Only a first-order solver in trouble takes so many. */
export const ITERATIONS_PER_WORK = 500;
/** Within this share, two plans touch or break the limits equally badly. */
export const SAME_SEVERITY = 0.02;
/** The share of a plan's whole correction by which an inequality may be off, where it leaves no room to aim inside. */
export const INEQUALITY_TOLERANCE = 1e-10;
/** The same for an equality on a nonlinear model, which rounds meet only in the limit. */
export const NONLINEAR_EQUALITY_TOLERANCE = 1e-5;
/**
 * A nonlinear model is at rest when each rate is within this share of its reach. It is well above `CURVED_LIMIT_ROOM`,
 * or a robot that may not reverse could not be at rest.
 */
export const NONLINEAR_REST = 4e-4;
/** The stages that stand for an endless horizon, on a nonlinear model. */
export const ENDLESS_STAGES = 50;
/** The share by which the robot's spread along a plan may differ from the one that it was planned with. */
export const SAME_SPREAD = 0.02;
/** Halvings of an interval, and instants looked at in it, before a path that is not proved clear counts as touching. */
export const MOST_HALVINGS = 30;
export const MOST_INSTANTS = 2000;
/** A gap below this share of the threshold proves nothing: a solver's rounding alone misses a point by as much. */
export const THINNEST = 1e-5;
/** Halvings that time a contact. */
export const ENTRY_HALVINGS = 6;
/** The share of the threshold by which a path that starts too near an obstacle may come nearer still. */
export const SETTLING = 0.02;
/** Alternating projections of an input, before bisection takes over. */
export const PROJECTION_SWEEPS = 200;
/** Halvings that reach the last bit. */
export const BISECTIONS = 60;
/** The shares of a norm's limit and of a threshold by which a path may be off while it is only being ranked, or is unsafe. */
export const ROUGH_NORM = 0.05;
export const ROUGH_MARGIN = 0.1;
