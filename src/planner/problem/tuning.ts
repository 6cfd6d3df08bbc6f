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
}

const FIRST_ORDER: Tuning = { tolerance: 1e-5, tightening: 4e-5, equalityTolerance: 1e-4, stiffness: 1e4 };

export const TUNINGS: Record<Backend, Tuning> = {
  daqp: { tolerance: 1e-9, tightening: 1e-8, equalityTolerance: 1e-8, stiffness: 1e6 },
  highs: { tolerance: 1e-7, tightening: 1e-6, equalityTolerance: 1e-6, stiffness: 1e5 },
  osqp: FIRST_ORDER,
  scs: FIRST_ORDER,
};

/** A state limit gives way this many times farther than an obstacle. */
export const LIMIT_SOFTNESS = 10;
/** The share of a plan's whole correction by which an inequality may be off, where it leaves no room to aim inside. */
export const INEQUALITY_TOLERANCE = 1e-10;
/** The cosine below which two normals belong to opposite sides. */
export const OPPOSITE = -0.5;
/** The share of a step's length within which it counts as touching. */
export const TOUCHING = 1e-3;
/** Steps along a chord before it counts as grazing. */
export const MOST_TRACING_STEPS = 64;
/** Alternating projections of an input, before bisection takes over. */
export const PROJECTION_SWEEPS = 200;
/** Halvings that reach the last bit. */
export const BISECTIONS = 60;
