// Lengths are in sizes, unless they say otherwise. A size is the robot's half width plus the least margin that it keeps.

/** Added to every margin, so that the checks below may cut a corner a little and still admit no gap that is too narrow. */
export const SLACK = 1 / 64;
/** A step this short is clear if its ends are. It cuts a corner by at most an eighth of its square. */
export const SHORTEST_STEP = 1 / 4;
/** How often a step is halved before it counts as blocked. */
export const MOST_HALVINGS = 14;
/** The room to spare that a route keeps where it can. */
export const COMFORT = 1 / 2;
/** A goal this near to where the robot may be counts as reached from there. */
export const GOAL_TOLERANCE = 1 / 8;

/** A metre with no room to spare costs this many metres more, so a squeeze is taken only to save a real detour. */
export const SQUEEZE_COST = 3;
/** Nodes of the first lattice, whose spacing is a size at least, and how much finer the last one is that is tried. */
export const LATTICE_NODES = 40_000;
export const MOST_FINENESS = 4;
/** The first search stays within this of the start and the goal, or within their distance if that is more. */
export const LEAST_WINDOW = 40;

/** Between the points of a route. */
export const SPACING = 1 / 2;
/** A long line has fewer, from one waypoint to the next: the first of these numbers with which the robot fits along it. */
export const MOST_POINTS = [1_000, 4_000, 16_000] as const;
/** Smoothing spaces the points anew this often, and measures their room this often in between. */
export const SMOOTHING_ROUNDS = 3;
export const SMOOTHING_STEPS = 4;
/** The length over which a bend is spread is the radius of a bend at full speed, but within these. */
export const BEND_LENGTHS = [1.5, 6] as const;
/** The weight of missing room against that of length, at which a right-angled bend uses a tenth of the comfort. */
export const ROOM_WEIGHT = 3;

/** Headings that the search over poses tells apart, and the most poses that it expands. */
export const HEADINGS = 36;
export const MOST_POSES = 30_000;
/** It gives up after this many that come no nearer: to a goal, and to the end of a way that is blocked anyhow. */
export const FRUITLESS_POSES = [8_000, 400] as const;
/** Above 1, that search takes a way up to so much longer for far fewer expansions. */
export const GREED = 1.4;
/** What it charges, as a multiple of the length, for a step in reverse and for a change of steering. */
export const REVERSE_COST = 2;
export const STEERING_COST = 0.3;
/** And in steps, for a halt to change gear or to turn on the spot. */
export const HALT_COST = 4;

/** Radians. At a sharper corner the robot halts. */
export const SHARP_TURN = 0.6;
/** Radians from the route's direction at which a robot at rest first turns on the spot, and one at full speed. */
export const ASTRAY = [0.4, 1.3] as const;

/** A new route replaces one that is still clear if it is shorter than this share of what is left. */
export const CLEARLY_SHORTER = 0.85;
/** A robot this far from its route gets a new one, and so does one that has been driven this far from its goal. */
export const LOST = 16;
export const LOST_AT_END = 2;
/** Seconds between looks for a shorter route, or for any, while the world changes. */
export const LOOK_PERIOD = 1;
/** The factor by which that grows each time that a shorter route shuts again. */
export const DISTRUST = 4;
/** Seconds without progress after which the route is made anew from where the robot stands. Each time it doubles. */
export const PATIENCE = 2;
