/** The probability, per obstacle, of drawing samples that the certified radius does not cover. */
export const SAMPLING_DELTA = 0.05;

/** The probability with which a check on noisy evidence may report a sound assumption as broken. */
export const FALSE_ALARM = 1e-9;

/** With no uncertainty at all the certified radius is 0, which the planner refuses. It gets this share of the tuned one. */
export const LEAST_SHARE = 1e-3;

/**
 * Without a back-off, each of this many later stages keeps one more period's error clear, so that the next plan can
 * meet its own first stage. An obstacle's error counts as this many standard deviations.
 */
export const ROOM = { stages: 4, deviations: 2 };

/** A tuned radius gets a warning when it misses beta on more than this share of the draws of the samples. */
export const TOLERATED_MISSES = SAMPLING_DELTA;

/** Simulated draws behind that share. They resolve it to about 0.01. */
export const MISS_TRIALS = 2_000;
