import { InputError } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { parse } from '../../input/schema.js';
import { covarianceRoot, spectralNorm } from '../../math/decompose.js';
import { type Matrix, congruence, largestEntry } from '../../math/matrix.js';
import { DEFAULT_SEED } from '../../math/random.js';
import { checkCount, readEach, readMatrix } from '../../math/read.js';
import { solveRiccati } from '../../math/riccati.js';
import { readWeight } from '../../math/weights.js';
import { closeLoop } from '../../model/design.js';
import { type DiscreteSystem, discretize } from '../../model/discretize.js';
import { type Spread, propagateCovariance, repeatSpread } from '../../model/moments.js';
import { type LinearSystem, readSystem } from '../../model/system.js';
import type { RiskMeasure } from '../../risk/cloud.js';
import { clearanceThreshold } from '../../risk/threshold.js';
import { Layout } from './layout.js';
import { type CostOptions, type PlannerOptions, plannerSchema } from './options.js';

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
  readonly system: LinearSystem;
  readonly dynamics: { position: Matrix; linearize(stage: number): DiscreteSystem };
  readonly layout: Layout;
  readonly weights: Weights;
  readonly measure: RiskMeasure;
  /** At stages 1 to K. */
  readonly radii: Float64Array;
  /** The clearance that a radius of 1 demands. */
  readonly clearancePerRadius: number;
  readonly sampleCount: number;
  readonly seed: number;
  /** Square roots of the position's covariance at stages 1 to K. Absent without noise. */
  readonly positionRoots?: Matrix[];
}

export function readRadii(value: unknown, field: string, horizon: number): Float64Array {
  const radii = readEach(value, field, horizon);
  const bad = radii.findIndex((radius) => radius < 1 / LIMITS.magnitude);
  if (bad < 0) return radii;
  const expected = `at least ${1 / LIMITS.magnitude}, since at 0 the constraint would let a plan through obstacles`;
  throw new InputError(typeof value === 'number' ? field : `${field}[${bad}]`, String(radii[bad]), expected);
}

function readWeights(cost: CostOptions, step: DiscreteSystem, { stateCount, inputCount }: Layout): Weights {
  const Q = readWeight(cost.Q, 'planner.cost.Q', stateCount, 'semidefinite');
  const R = readWeight(cost.R, 'planner.cost.R', inputCount, 'definite');
  const norm = cost.norm ?? 2;
  if (cost.Qf === undefined) return { Q, R, Qf: Q, norm };
  if (cost.Qf !== 'riccati') {
    return { Q, R, Qf: readWeight(cost.Qf, 'planner.cost.Qf', stateCount, 'semidefinite'), norm };
  }
  if (norm === 1) throw new InputError('planner.cost.Qf', '"riccati"', 'a matrix, as the cost is a 1-norm');
  const Qf = solveRiccati(step.A, step.B, Q, R);
  if (Qf) return { Q, R, Qf, norm };
  const expected = 'a matrix: the Riccati equation has no stabilizing solution for this system and Q';
  throw new InputError('planner.cost.Qf', '"riccati"', expected);
}

function readSpread({ feedback, dt }: PlannerOptions, system: LinearSystem, step: DiscreteSystem): Spread {
  if (!feedback) return step;
  const field = 'planner.feedback.gain';
  const gain = readMatrix(feedback.gain, field, system.inputCount, system.stateCount);
  const holds = Math.max(1, Math.round(dt / feedback.samplePeriod));
  const held = discretize(system, dt / holds);
  return repeatSpread({ A: closeLoop(held, gain, field), covariance: held.covariance }, holds);
}

function readPositionRoots(options: PlannerOptions, system: LinearSystem, step: DiscreteSystem): Matrix[] | undefined {
  const spread = readSpread(options, system, step);
  if (largestEntry(system.noise) === 0) return undefined;
  const covariances = propagateCovariance(spread, options.horizon).map((state) => congruence(system.position, state));
  if (!covariances.every((covariance) => largestEntry(covariance) <= LIMITS.magnitude ** 2)) {
    const expected = 'a shorter horizon, or a planner.feedback that stabilizes the plant';
    throw new InputError('planner.horizon', 'a horizon over which the noise grows past all bounds', expected);
  }
  return covariances.map(covarianceRoot);
}

function readStep(system: LinearSystem, dt: number): DiscreteSystem {
  const step = discretize(system, dt);
  if (largestEntry(step.A) <= MOST_GROWTH && Number.isFinite(largestEntry(step.B))) return step;
  throw new InputError('planner.dt', String(dt), `a step over which the state grows by less than ${MOST_GROWTH}`);
}

export function readSettings(given: PlannerOptions): Settings {
  const options = parse(plannerSchema, given, 'planner');
  const { horizon, risk } = options;
  const system = readSystem(options.system, 'planner.system');
  const { stateCount, inputCount, dimension } = system;
  const variables = horizon * inputCount;
  checkCount(variables, LIMITS.variables, 'planner.horizon', 'variables (horizon x inputs)');
  const entries = horizon * (stateCount + inputCount) * variables;
  checkCount(
    entries,
    LIMITS.responseEntries,
    'planner.horizon',
    'table entries (horizon^2 x inputs x (states + inputs))',
  );
  const layout = new Layout(horizon, stateCount, inputCount, dimension);
  const step = readStep(system, options.dt);
  const order = risk.order ?? 1;
  return {
    options,
    system,
    dynamics: { position: system.position, linearize: () => step },
    layout,
    weights: readWeights(options.cost, step, layout),
    measure: { beta: risk.beta, exponent: 2 * order, robotRadius: options.robotRadius ?? 0, dimension },
    radii: readRadii(risk.radius, 'planner.risk.radius', horizon),
    clearancePerRadius: clearanceThreshold(1, risk.beta, order, spectralNorm(system.position)),
    sampleCount: risk.samples ?? DEFAULT_SAMPLES,
    seed: options.seed ?? DEFAULT_SEED,
    positionRoots: readPositionRoots(options, system, step),
  };
}
