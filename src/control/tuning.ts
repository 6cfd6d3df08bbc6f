/**
 * A nonlinear model's slope is not inverted once it falls below this share of its size at a typical point. A car's
 * steering does nothing at rest, and noise would otherwise ask for any amount of it.
 */
export const WEAK_SLOPE = 0.25;

/** The same share for slopes that are always there. It only separates inputs that do the same thing. */
export const REDUNDANT_SLOPE = 1e-5;
