// Rounds.

/** Far more rounds than convergence takes. It only rules out a hang. */
export const MOST_ROUNDS = 200;
/** The share of its merit that an unsafe plan leaves ungained. It is about to be replaced. */
export const RELAXED_TOLERANCE = 1e-2;
/** The rounds to come seldom gain more than this many times the gap. */
export const HOPE = 6;

// Solves within a round.

/** Far more than generating rows ever takes. It only rules out a hang. */
export const MOST_SOLVES = 300;
/** When a solution misses rows that the solver was given, their tightening grows by this factor. */
export const ESCALATION = 8;
/** How often, before the rows count as infeasible. */
export const MOST_ESCALATIONS = 3;
/** In solver units. Input limits may leave no room even for rounding; verification moves the inputs back. */
export const LOOSENING = 1e-6;
/** A penalty that is too stiff for the solver gives way this many times farther. */
export const LAST_GIVE = 100;

// Which rows to start with.

/** A stage with a margin below this share of the threshold starts in the subproblem. More saves solves. */
export const NEAR = 0.3;
/** The same in a search. More would tie the path to the anchors' sides. */
export const NEAR_IN_SEARCH = 0.1;
/** The share of the threshold that each stage keeps in hand, so that the same plan is still feasible one step later. */
export const ROOM_PER_STAGE = 1e-8;
/** A cut with less than this share of the threshold to spare at its anchor is likely to be active. */
export const TIGHT_CUT = 0.01;
/** With more than this share to spare, it is unlikely to be. */
export const SLACK_CUT = 0.05;
/** A limit that a path meets to within this share of its size is likely to be active. */
export const TIGHT_LIMIT = 2e-3;
/** Tangents lie at least this share inside a norm's limit, so that a finite number of them is enough. */
export const FINEST_INSET = 1e-5;
/** The same in a relaxed plan, where speed matters more. */
export const COARSEST_INSET = 5e-3;
/** Samples just past the tail that get variables at once, as they are the next to enter it. */
export const SPARE_SAMPLES = 1;
/** The unit of a constraint's variables, as a share of the position's. First-order solvers converge fastest near it. */
export const VARIABLE_UNIT = 0.15;
