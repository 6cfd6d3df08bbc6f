/** A residual may be this many times the tolerance: a solver measures its own in other units. */
export const RESIDUAL_SLACK = 10;
/** The share of a sum's terms that is put down to rounding. */
export const ROUNDING = 1e-13;
/**
 * A constant, which no solver sees, may cancel most of the objective, as in least squares. So the gap is worked on
 * until it is within the tolerance of this share of the objective.
 */
export const OBJECTIVE_SHARE = 1e-4;
/** The share of its terms to which a sum in a certificate must cancel. */
export const CANCELLATION = 1e-8;
/** The same for the curvature along a ray, which errs by the square of the ray's error. */
export const FLATNESS = 1e-11;
/** Shares of a ray's largest entry below which entries may be noise. Whatever passes the check is a proof. */
export const NOISE_LEVELS = [0, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3];
/** Of an auxiliary problem, whose solution must be a certificate that cancels as finely as the above. */
export const AUXILIARY_TOLERANCE = 1e-11;
/** Passes of Ruiz's equilibration. Each halves the spread of the exponents. */
export const EQUILIBRATION_PASSES = 8;
/** The tries at one problem: in which units, and at what share of the tolerance. Each starts where the last ended. */
export const TRIES = [
  { isEquilibrated: false, share: 1 },
  { isEquilibrated: true, share: 1 },
  { isEquilibrated: false, share: 1e-2 },
  { isEquilibrated: true, share: 1e-3 },
  { isEquilibrated: false, share: 1e-4 },
  { isEquilibrated: true, share: 1e-6 },
];
/** No later try asks for less: it would be lost in rounding. */
export const LEAST_TOLERANCE = 1e-12;
/** A point within this many tolerances is `inaccurate`, and one beyond is an `error`. */
export const INACCURATE_SLACK = 1000;
