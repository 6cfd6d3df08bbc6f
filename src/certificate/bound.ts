import type { AdaptiveState } from '../model/design.js';
import type { ObstacleLaw } from './obstacle/laws.js';

/** Where a planning period starts. */
export interface PeriodStart {
  /** L1's. By default that of a new controller. */
  readonly adaptiveState?: AdaptiveState;
  /** The largest |S x| of the tracked state until the next plan. */
  readonly nominalSize: number;
  readonly obstacles: readonly ObstacleLaw[];
}

/** What a certified clearance is made of, in the position's unit. */
export interface ClearanceParts {
  /** rho_x: from the true position to the nominal one. */
  system: number;
  /** rho_z: from what the planner is given to the obstacle's true law, or on a mission to its true position. */
  obstacle: number;
  /** The random motion between two plans. A mission counts it in the two above. */
  wander: number;
  /** The motion of the means between two plans. */
  travel: number;
}

/** A way to bound the risk of one planning period. */
export interface Bound {
  parts(start: PeriodStart): Omit<ClearanceParts, 'travel'>;
  /** The share of their sum that the clearance must have, for an obstacle with this beta. */
  weight(beta: number): number;
}
