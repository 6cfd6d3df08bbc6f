/** The disturbance observer's default bandwidth is at most this share of L1's, so that it sees only what L1 leaves. */
export const OBSERVER_SHARE_OF_L1 = 0.25;

/** And at most this many radians over the horizon: the planner takes the estimate for constant that long. */
export const OBSERVER_RADIANS_PER_HORIZON = 5;

/** Gauss-Newton steps towards a rest point. Each leaves about 6% of the error, and far less for a linear model. */
export const REST_STEPS = 4;

/** Braking has ended when this share of the speed is left. From then on the position is held. */
export const STOPPED_SHARE = 0.02;

/** It has also ended when a horizon's time leaves more than this share of the speed, as a steady push does. */
export const STALLED_SHARE = 0.95;

/** Stages. A time this close to a stage is on it. */
export const STAGE_TOLERANCE = 1e-9;
