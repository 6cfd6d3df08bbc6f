import { type Footprint, readFootprint } from '../../geometry/footprint/footprint.js';
import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { parse } from '../../input/schema.js';
import { spectralNorm } from '../../math/decompose.js';
import { type Matrix, largestEntry, scale, zeros } from '../../math/matrix.js';
import { DEFAULT_SEED } from '../../math/random.js';
import { checkCount, readEach, readMatrix } from '../../math/read.js';
import { solveRiccati } from '../../math/riccati.js';
import { readWeight } from '../../math/weights.js';
import { closeLoop } from '../../model/design.js';
import type { Dynamics } from '../../model/dynamics.js';
import { PathSpread } from '../../model/path-spread.js';
import { stateIndex } from '../../model/states.js';
import { readDynamics } from '../../model/system.js';
import type { RiskMeasure } from '../../risk/cloud.js';
import { clearanceThreshold } from '../../risk/threshold.js';
import { Layout } from './layout.js';
import { type BetweenStages, type PlannerOptions, plannerSchema } from './options.js';

export const DEFAULT_SAMPLES = 40;
/** A plant that grows by more than this in one stage leaves no digits to plan with. */
const MOST_GROWTH = 1e30;

export interface Weights {
  readonly Q: Matrix;
  readonly R: Matrix;
  readonly Qf: Matrix;
  readonly norm: 1 | 2;
}

/** A planner's options, checked, and what follows from them. */
export interface Settings {
  readonly options: PlannerOptions;
  readonly dynamics: Dynamics;
  /** Maps the state to the pose. */
  readonly pose: Matrix;
  readonly footprint?: Footprint;
  readonly betweenStages: BetweenStages;
  readonly layout: Layout;
  readonly weights: Weights;
  readonly measure: RiskMeasure;
  /** At stages 1 to K. */
  readonly radii: Float64Array;
  /** The clearance that a radius of 1 demands. */
  readonly clearancePerRadius: number;
  readonly sampleCount: number;
  readonly seed: number;
  /** The feedback's, by rows. */
  readonly gain?: Float64Array;
  /** Absent without noise. */
  readonly spread?: PathSpread;
  /** The spread's square roots of the position's covariance, at stages 1 to K. */
  readonly positionRoots?: Matrix[];
}

export function readRadii(value: unknown, field: string, horizon: number): Float64Array {
  const radii = readEach(value, field, horizon);
  const bad = radii.findIndex((radius) => radius < 1 / LIMITS.magnitude);
  if (bad < 0) return radii;
  const expected = `at least ${1 / LIMITS.magnitude}, since at 0 the constraint would let a plan through obstacles`;
  throw new InputError(typeof value === 'number' ? field : `${field}[${bad}]`, String(radii[bad]), expected);
}

/** A linear model's matrices over a share of a stage. */
function flowOf(dynamics: Dynamics, stage: number, share: number = 1): { A: Matrix; B: Matrix } {
  const { stateCount: n, inputCount: m } = dynamics;
  const [A, B] = [zeros(n, n), zeros(n, m)];
  dynamics.linearize(stage, new Float64Array(n), new Float64Array(m), new Float64Array(n), A.data, B.data, share);
  return { A, B };
}

function readWeights({ cost, horizon }: PlannerOptions, dynamics: Dynamics): Weights {
  const Q = readWeight(cost.Q, 'planner.cost.Q', dynamics.stateCount, 'semidefinite');
  const R = readWeight(cost.R, 'planner.cost.R', dynamics.inputCount, 'definite');
  const norm = cost.norm ?? 2;
  if (cost.Qf === undefined) return { Q, R, Qf: Q, norm };
  if (cost.Qf !== 'riccati') {
    return { Q, R, Qf: readWeight(cost.Qf, 'planner.cost.Qf', dynamics.stateCount, 'semidefinite'), norm };
  }
  if (norm === 1) throw new InputError('planner.cost.Qf', '"riccati"', 'a matrix, as the cost is a 1-norm');
  // A nonlinear model's depends on the reference, so the objective fills it in.
  if (!dynamics.isLinear) return { Q, R, Qf: scale(Q, 1), norm };
  const { A, B } = flowOf(dynamics, horizon - 1);
  const Qf = solveRiccati(A, B, Q, R);
  if (Qf) return { Q, R, Qf, norm };
  const expected = 'a matrix: the Riccati equation has no stabilizing solution for this system and Q';
  throw new InputError('planner.cost.Qf', '"riccati"', expected);
}

function readGain({ feedback, dt }: PlannerOptions, dynamics: Dynamics): Float64Array | undefined {
  if (!feedback || (feedback.gain === undefined && !dynamics.isLinear)) return undefined;
  const field = 'planner.feedback.gain';
  const gain = readMatrix(feedback.gain, field, dynamics.inputCount, dynamics.stateCount);
  const holds = dynamics.isDiscrete ? 1 : Math.max(1, Math.round(dt / feedback.samplePeriod));
  if (dynamics.isLinear) closeLoop(flowOf(dynamics, 0, 1 / holds), gain, field);
  return gain.data;
}

/** A linear model's spread is the same along every plan, so it is propagated here, once. */
function readSpread(options: PlannerOptions, dynamics: Dynamics, gain?: Float64Array): PathSpread | undefined {
  if (largestEntry(dynamics.noise) === 0) return undefined;
  const spread = new PathSpread(dynamics, options.horizon, options.feedback?.samplePeriod);
  const rest = new Float64Array(dynamics.stateCount + dynamics.inputCount);
  if (!dynamics.isLinear || spread.propagate(rest, 0, rest, 0, gain)) return spread;
  const expected = 'a shorter horizon, or a planner.feedback that stabilizes the plant';
  throw new InputError('planner.horizon', 'a horizon over which the noise grows past all bounds', expected);
}

function checkSize({ horizon, dt }: PlannerOptions, dynamics: Dynamics): void {
  const variables = horizon * dynamics.inputCount;
  checkCount(variables, LIMITS.variables, 'planner.horizon', 'variables (horizon x inputs)');
  const entries = horizon * (dynamics.stateCount + dynamics.inputCount) * variables;
  const what = 'table entries (horizon^2 x inputs x (states + inputs))';
  checkCount(entries, LIMITS.responseEntries, 'planner.horizon', what);
  if (!dynamics.isLinear) return;
  const { A, B } = flowOf(dynamics, 0);
  if (largestEntry(A) <= MOST_GROWTH && Number.isFinite(largestEntry(B))) return;
  throw new InputError('planner.dt', String(dt), `a step over which the state grows by less than ${MOST_GROWTH}`);
}

/** A footprint without a heading never turns. */
function readPose({ footprint }: PlannerOptions, dynamics: Dynamics): Matrix {
  if (!footprint) return dynamics.position;
  const pose = zeros(dynamics.dimension + 1, dynamics.stateCount);
  pose.data.set(dynamics.position.data);
  if (footprint.heading === undefined) return pose;
  pose.set(dynamics.dimension, stateIndex(dynamics, footprint.heading, 'planner.footprint.heading'), 1);
  return pose;
}

export function readSettings(given: PlannerOptions): Settings {
  const options = parse(plannerSchema, given, 'planner');
  const { horizon, risk, footprint } = options;
  const dynamics = readDynamics(options.system, options.dt, 'planner.system', horizon);
  const { stateCount, inputCount, dimension } = dynamics;
  checkSize(options, dynamics);
  const pose = readPose(options, dynamics);
  const rateCount = options.endAtRest || options.stateLimits?.speed !== undefined ? stateCount : 0;
  const order = risk.order ?? 1;
  const gain = readGain(options, dynamics);
  const spread = readSpread(options, dynamics, gain);
  return {
    options,
    dynamics,
    pose,
    footprint: footprint && readFootprint(footprint.shape, 'planner.footprint.shape', dimension),
    betweenStages: options.betweenStages ?? 'clear',
    layout: new Layout(horizon, stateCount, inputCount, dimension, pose.shape[0], rateCount),
    weights: readWeights(options, dynamics),
    measure: { beta: risk.beta, exponent: 2 * order, robotRadius: options.robotRadius ?? 0, dimension },
    radii: readRadii(risk.radius, 'planner.risk.radius', horizon),
    clearancePerRadius: clearanceThreshold(1, risk.beta, order, spectralNorm(dynamics.position)),
    sampleCount: risk.samples ?? DEFAULT_SAMPLES,
    seed: options.seed ?? DEFAULT_SEED,
    gain,
    spread,
    positionRoots: spread?.roots,
  };
}
