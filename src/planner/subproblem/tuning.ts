// Rounds.

/** Far more rounds than convergence takes. It only rules out a hang. */
export const MOST_ROUNDS = 200;
/** The share of its merit that an unsafe plan leaves ungained. It is about to be replaced. */
export const RELAXED_TOLERANCE = 0.1;
/** From this tolerance on, a local solve is in a hurry: it is part of a loop or a search. */
export const HASTY = 1e-4;
/** The work after which a local solve in a loop settles for a plan that is not safe. */
export const RELAXED_WORK = 40;
/** The further rounds in which a safe plan may still converge, when its step's work is spent. */
export const LAST_ROUNDS = 2;
/** The rounds to come seldom gain more than this many times the gap. */
export const HOPE = 6;
/** Gauss-Newton converges only linearly, so a nonlinear model stops at this share of the cost. */
export const NONLINEAR_TOLERANCE = 1e-7;
/** Rounds in a row without a gain that a nonlinear model may take. */
export const MOST_SETBACKS = 6;
/** Rounds that may give way, before a nonlinear model's side counts as out of reach. */
export const MOST_SOFT_ROUNDS = 2;

// The line search, on a nonlinear model.

/** The share of a step's promised gain that the linearization may be wrong by. */
export const TOLERATED_ERROR = 0.8;
/** What is left of a step that fails, and how often that may happen before the step is taken as it is. */
export const BACKTRACKING = 0.4;
export const MOST_BACKTRACKS = 8;
/** The least share of the way to the linear model's optimum that a round aims for. */
export const LEAST_DAMPING = 1e-3;

// Solves within a round.

/** Far more than generating rows ever takes. It only rules out a hang. */
export const MOST_SOLVES = 300;
/** The epigraphs that a dense solver gets in one call, and their variables: its work grows with the cube of those. */
export const MOST_DENSE_SOLVES = 20;
export const MOST_DENSE_VARIABLES = 150;
/** A solution of more than this many times the next one's size is no help as a start. */
export const FARTHEST_START = 10;
/** When a solution misses rows that the solver was given, their tightening grows by this factor. */
export const ESCALATION = 8;
/** How often, before the rows count as infeasible. */
export const MOST_ESCALATIONS = 3;
/** In solver units. Input limits may leave no room even for rounding; verification moves the inputs back. */
export const LOOSENING = 1e-6;
/** A penalty that is too stiff for the solver gives way this many times farther. */
export const LAST_GIVE = 100;
/** How many times farther a constraint gives way while a more important one does. */
export const GENTLE = 100;
/** The share that is added to what a constraint had to give up, so that more than one point is left. */
export const FROZEN_ROOM = 1e-4;
/** Constraints on one obstacle at one stage or interval, for a shape of many parts. */
export const MOST_SIBLINGS = 12;

// Room inside a constraint, as shares of its threshold unless said otherwise.

/** Each stage keeps this in hand, so that the same plan is still feasible one step later. */
export const ROOM_PER_STAGE = 1e-8;
/** For what a linearized model or a turning body gets wrong. */
export const CURVED_ROOM = 5e-4;
/** The same for a limit on the states, as a share of its reach. */
export const CURVED_LIMIT_ROOM = 1e-4;
/** Where the whole margin holds between stages: with less, proving it takes many halvings. */
export const SWEPT_ROOM = 2e-3;
/** From a contact between stages. Each instant that gets a row cuts the bow beyond the plane to a quarter. */
export const CONTACT_ROOM = 0.02;
/** The share of the base's own margin that any room may take. */
export const KEPT_ROOM = 0.9;

// Which rows to start with.

/** A stage with a margin below this share of the threshold starts in the subproblem. More saves solves. */
export const NEAR = 0.15;
/** The same in a search. More would tie the path to the anchors' sides. */
export const NEAR_IN_SEARCH = 0.1;
/** A cut with less than this share of the threshold to spare at its anchor is likely to be active. */
export const TIGHT_CUT = 0.01;
/** With more than this share to spare, it is unlikely to be. */
export const SLACK_CUT = 0.05;
/** A limit that a path meets to within this share of its size is likely to be active. */
export const TIGHT_LIMIT = 5e-3;
/** Tangents lie at least this share inside a norm's limit, so that a finite number of them is enough. */
export const FINEST_INSET = 1e-5;
/** The same in a relaxed plan, where speed matters more. */
export const COARSEST_INSET = 2e-3;
/** A norm's curvature is left out below this share of the cost's own. */
export const LEAST_CURVATURE = 0.05;
/** Samples just past the tail that get variables at once, as they are the next to enter it. */
export const SPARE_SAMPLES = 1;
/** The unit of a constraint's variables, as a share of the position's. First-order solvers converge fastest near it. */
export const VARIABLE_UNIT = 0.15;
