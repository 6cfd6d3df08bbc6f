// Tolerances, as shares of the cost that may be left ungained.

/** In a loop, whose next step goes on from here. */
export const LOOP_TOLERANCE = 2e-3;
/** The same on a nonlinear model, where a round costs several times as much. */
export const NONLINEAR_LOOP_TOLERANCE = 1e-2;
/** In a single plan. */
export const SINGLE_TOLERANCE = 1e-8;
/** Derivatives need a plan that has converged further than its cost does. */
export const ANALYSIS_TOLERANCE = 1e-12;
/** Enough to rank candidates. The winner is polished afterwards. */
export const RANKING_TOLERANCE = 1e-3;
/** The same in a loop, where a candidate must win by a clear gain. */
export const LOOP_RANKING_TOLERANCE = 1e-2;
/** How often a plan is finished again because the noise along it is not what it was planned with. */
export const MOST_SPREADS = 3;

// Work for one search, as the budget counts it.

/** For a whole step of a loop, and more for each stage. The next step goes on from a plan that is safe but not the best. */
export const STEP_WORK = 40;
export const STAGE_WORK = 3;
/** For a first plan, which may take its time. */
export const COLD_WORK = 2000;
/** Past this many stages a solve is so dear that a first plan gets less, and leaves far obstacles to later steps. */
export const LONG_HORIZON = 100;
/** For a loop whose plan an obstacle has appeared across. */
export const NEWS_WORK = 200;
/** For one obstacle in a loop: its sides, at a few timings. */
export const LOOP_WORK = 80;
/** For all obstacles, when a step of a loop has no safe plan. */
export const TROUBLE_WORK = 150;
/** For one candidate. Creeping along behind an obstacle converges slowly, and must not use up the search. */
export const NODE_WORK = 150;
/** Local solves that may end unsafe. They take many times as long as the others. */
export const RELAXATIONS = 8;
/** The same, when the first stage is already lost. */
export const RELAXATIONS_WHEN_TOO_LATE = 3;

// Branching.

/** Later and later times to pass a side that is hard to reach, as shares of the horizon. */
export const DELAYS = [0.08, 0.16, 0.26, 0.38, 0.52, 0.7];
/** How many of them a thorough search tries on any side that fails. */
export const LONG_SHOTS = 4;
/** Rough anchors make a first round dearer than the last, but seldom by more than this factor. */
export const FIRST_ROUND_EXCESS = 3;
/** The cosine above which two directions lead the same way past an obstacle. */
export const SAME_WAY = 0.6;
/** Within this many of its widths, a path is among a cloud's samples, even where it is clear of them. */
export const CLOUD_WIDTHS = 1.5;
/** A path that keeps this share of the clearance only grazes the obstacle. */
export const GRAZING = 0.8;
/** The cosine below which a sample's normal points against the way out. */
export const FACING_BACK = -0.01;
/** A side that is farther than 2^this thresholds does not exist: the shape is unbounded that way. */
export const MOST_DOUBLINGS = 24;
/** Halvings in the search for a side. An anchor need only be roughly clear. */
export const BISECTIONS = 3;
/** Radians by which a way round an obstacle is turned, in space. */
export const TURNS = [0.4, -0.4, 0.9, -0.9];

// Changing sides.

/** Plans within this share of the cost are equally good, and rounding must not choose between them. */
export const TIE = 1e-4;
/** A first plan leaves the side that the convention picks only for this share of its cost. */
export const NEAR_TIE = 2e-3;
/** The share of its distance that the right side counts as, and the left as the inverse: of what is fixed, and moving. */
export const RIGHT_OF_FIXED = 0.95;
export const RIGHT_OF_MOVING = 0.7;
/** In a loop, a plan changes sides only for this share of its cost. */
export const CLEAR_GAIN = 0.03;
/** The share of an obstacle's own detour that another side must save. Fresh samples alone move it by less. */
export const STEADINESS = 0.25;
/** The share of a horizon that a blocked plan is taken to stay blocked, or a detour is put off too long. */
export const LINGERING = 0.3;
/** How many times longer a stalled path is taken to linger than one that is only blocked. */
export const STALLED = 100;

// Shooting.

/** From this many obstacles near a plan, their sides are too many to enumerate within a step. */
export const CROWD = 6;
/** Near is within this many of the plan's lengths of its middle. */
export const CROWD_REACH = 1.25;
/** A shot is worth optimizing unless it costs this many times as much as a safe plan in hand. */
export const WORST_SHOT = 1.5;
/** The parts of the horizon for which a path is pulled aside, one after the other. */
export const SHOT_WINDOWS = [
  [0, 1],
  [0.5, 1],
  [0, 0.5],
  [0.25, 0.75],
];
/** The pulls: directions in the plane, and lengths as shares of the path's own. */
export const SHOT_DIRECTIONS = 8;
export const SHOT_LENGTHS = [0.2, 0.5];
/** A shot keeps this many of a cloud's widths from its mean, beyond the threshold. With more it misses narrow gaps. */
export const SHOT_WIDTHS = 0.3;
/** The work of scoring one. */
export const SHOT_WORK = 0.1;

// Passing another robot.

/**
 * An obstacle is taken to react to the robot, for this many steps, when a change of its velocity moves the end of its
 * forecast by this share of its threshold.
 */
export const SWERVE = 0.3;
export const REACTIVE_STEPS = 5;
/** Two that would pass on the left by less than this share of what passing needs go right. */
export const KEEP_RIGHT = 0.6;
/** Radians by which the robot may turn to pass. */
export const TURNS_ASIDE = [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.25, 1.5];

// When to search again.

/** An obstacle is looked at again when it presses this many times harder than it has since the last look. */
export const MULTIPLIER_GROWTH = 2;
/** How much of the remembered multiplier a quiet step leaves. Noise must not make an old obstacle look new. */
export const FADING = 0.85;
/** The share of the threshold within which a scene counts as the same. */
export const UNCHANGED = 1e-3;
/** A plan that stays blocked is looked at again after this many steps, if anything has moved. */
export const PATIENCE = 5;
/** How often a stalled robot's search is tried again with twice the work. */
export const MOST_RETRIES = 3;
/** A state this much nearer to the last plan's start than to its next stage is the same step asked again. */
export const SAME_STEP = 0.25;

// The roots of a nonlinear model.

/** The share of the horizon that each half of a guess's manoeuvre takes, and the most directions: a power of 2. */
export const MANOEUVRE = 0.25;
export const MOST_MANOEUVRES = 8;
/** Shares of the way to the input limits. A hard manoeuvre turns a robot round, and a gentle one only breaks a tie. */
export const STRENGTHS = [0.2, 1];
/** Halvings of a guess that leaves the model's domain. */
export const MOST_RETREATS = 6;
/** The share of a limit on rounds or time that roots may take. The obstacles need the rest. */
export const ROOTS_SHARE = 0.3;
/** Roots whose inputs differ by less than this share are the same one. */
export const SAME_ROOT = 0.2;

// Braking.

/** A fallback replaces a relaxed plan, whatever it costs, if it has less than this share of its violation. */
export const MUCH_SAFER = 0.25;
/** The weights of the speed against the change of input, from one that stops in a stage if it can. */
export const FIRMNESSES = [1e8, 1e4, 1e2, 1];
/** The share of that weight which the other states' rates get, so that they settle too. */
export const OTHER_RATES = 1e-4;
/** Steps of the Riccati recursion that settle a braking gain. */
export const SETTLING_STEPS = 20;
/** The stages from which a plan may go on to brake, as shares of the horizon. */
export const ESCAPE_STAGES = [1, 0, 0.5, 0.25, 0.75];
/** The share of the threshold that braking must keep from what is fixed. */
export const ROOM_TO_STOP = 0.9;
/** The shortest step along a braking path, and the step per stage that counts as rest, as shares of the threshold. */
export const TRACING_STEP = 0.1;
export const AT_REST = 1e-3;
/** It only rules out a hang. */
export const MOST_BRAKING_STAGES = 5000;
/** A speed that holds for so many stages more than the horizon has settled, and is not just passing its peak. */
export const STEADY_STAGES = 50;
/** A firm law swings about its stop under a rate limit. After so many turns it covers no new ground. */
export const MOST_REVERSALS = 2;
