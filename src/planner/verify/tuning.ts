/** The share of the horizon over which a path must stay put to count as stalled. */
export const LAST_PART = 0.2;
/** With a margin below this share of the threshold, a path is pressed against an obstacle. */
export const PRESSED = 0.1;
