/** The shares of what the limits allow that a route uses. The rest is left for steering back to it and for dodging. */
export const ACCELERATION_SHARE = 0.8;
export const BRAKING_SHARE = 0.65;
export const TURNING_SHARE = 0.8;

/** Without limits, full speed is reached or lost in this share of the horizon, but in no fewer stages than this. */
export const RAMP_SHARE = 1 / 4;
export const RAMP_STAGES = 3;
/** Radians. A reference that turns by more in a stage cannot be told from its positions. */
export const MOST_TURN_PER_STAGE = 0.4;

/** Speeds, each half the one before, at which the tightest bend is measured. */
export const BEND_SPEEDS = 6;
/** How often a limit is halved in search of one that holds, and then bisected, which finds it within 2%. */
export const MOST_HALVINGS = 12;
export const BISECTIONS = 6;
/** The share by which the model's rates must change, with its parameters, for its agility to be measured again. */
export const MODEL_CHANGE = 0.05;

/** A route also goes round an obstacle that moves at under this share of the robot's pace. */
export const CRAWL = 0.15;
/** The share of the route's scale by which a fixed obstacle must move, or its margin grow, for the route to notice. */
export const BARRIER_CHANGE = 1 / 32;
/** The share by which a margin must shrink. A nonlinear model's noise makes it waver with the speed. */
export const MARGIN_DROP = 1 / 3;
/** Steps a stage in which the robot is moved along its route. */
export const SUBSTEPS = 2;
/** In reaches of the body: how long before a narrow place a robot that moves sideways too turns to fit it. */
export const TURN_AHEAD = 4;
