/** A bow is the largest over some instants. This factor covers what they miss. */
export const BOW_PADDING = 1.02;

/** Each pass of a lift differentiates the positions once more, and so magnifies their noise. */
export const MOST_LIFT_PASSES = 4;
/** Gauss-Newton rounds for one stage of a lift. Its start is the stage before, so two are usual. */
export const MOST_LIFT_ROUNDS = 12;
/** A stage of a lift is done when its rates are within this share of those wanted. */
export const LIFT_TOLERANCE = 1e-5;
/** Keeps what the positions leave open where it was, as a share of each unknown's usual effect, squared. */
export const LIFT_DAMPING = 1e-9;
/** In m/s. Positions that move more slowly have no direction. */
export const STANDSTILL = 1e-6;
