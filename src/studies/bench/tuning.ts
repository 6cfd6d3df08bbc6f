/** How long one configuration is measured. Seconds are of CPU time. */
export interface Effort {
  /** Seconds of untimed plans, on other seeds, for the JIT compiler. */
  warmUp: number;
  /** The most loops. Their seeds count from 1. */
  loops: number;
  /** After this many seconds of planning, no further loop starts. */
  seconds: number;
  /** After this many, a loop is cut short, once it has made its fewest steps. */
  cutOff: number;
}

/** The same for every configuration, so that their times compare. */
export const EFFORT: Effort = { warmUp: 2, loops: 20, seconds: 2, cutOff: 4 };

/** Steps that even the slowest configuration makes: the first, and enough after it for a median. */
export const FEWEST_STEPS = 4;

/** Seconds on the clock after which a configuration other than the default is given up, so that one cannot stall the run. */
export const MOST_SECONDS = 60;

/** New processes for a cold start, of which the median counts. One alone may meet a cold disk. */
export const COLD_STARTS = 5;

/** Plans of a problem file that count as one loop. */
export const PROBLEM_REPEATS = 50;
