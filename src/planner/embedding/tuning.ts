/** An export's bounds on the states, in multiples of the farthest that any moves along the plan. */
export const STATE_ROOM = 30;
/** A norm that is this share below its limit has no direction worth a row. */
export const NORM_SLACK = 0.5;
/** Samples within this share of the spread of the distances tie with the tail. */
export const TIE = 1e-3;
/** The parts into which an export divides a step that bows near an obstacle. */
export const BOW_INSTANTS = 8;
