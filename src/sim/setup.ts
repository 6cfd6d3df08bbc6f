import type { CertifierOptions } from '../certificate/options.js';
import type { ControllerOptions } from '../control/controller.js';
import { lqr } from '../control/lqr.js';
import { Saturation } from '../control/saturation.js';
import type { ShapeDescription } from '../geometry/description.js';
import { readShape } from '../geometry/read.js';
import type { Shape } from '../geometry/shape.js';
import { InputError } from '../input/errors.js';
import { asList } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { parse } from '../input/schema.js';
import { type MatrixLike, checkCount, readNonNegative, readVector } from '../math/read.js';
import { norm } from '../math/vector.js';
import { readWeight } from '../math/weights.js';
import { type Design, readDesign } from '../model/design.js';
import { type LinearSystem, readSystem } from '../model/system.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { DEFAULT_SAMPLES } from '../planner/request/settings.js';
import type { ReferencePath } from './reference/lift.js';
import { readReference } from './reference/read.js';
import { type Scenario, type ScenarioObstacle, scenarioSchema } from './scenario.js';
import { type Uncertainty, readUncertainty } from './uncertainty.js';

const MOST_PLANS = 1_000_000;
const MOST_CONTROLLER_STEPS = 100_000_000;
/** Lets through a period that was printed to six digits, such as 1/300. */
const WHOLE_TOLERANCE = 1e-5;

/** A `ScenarioObstacle`, with one entry per axis in every vector. */
export interface ObstacleLaw {
  readonly description: ShapeDescription;
  readonly shape: Shape;
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  readonly noise: Float64Array;
  readonly positionNoise: Float64Array;
}

/** A scenario that has been checked, with its defaults filled in. Any number of runs may share it. */
export interface Setup {
  readonly scenario: Scenario;
  readonly system: LinearSystem;
  readonly planner: PlannerOptions;
  readonly design: Design;
  readonly controller: ControllerOptions;
  readonly uncertainty: Uncertainty;
  readonly reference: ReferencePath;
  readonly obstacles: readonly ObstacleLaw[];
  readonly start: Float64Array;
  /** Plans in a run. */
  readonly steps: number;
  /** Controller steps per plan. */
  readonly holds: number;
  /** N. */
  readonly samples: number;
}

function readObstacle(obstacle: ScenarioObstacle, field: string, dimension: number): ObstacleLaw {
  return {
    description: obstacle.shape,
    shape: readShape(obstacle.shape, `${field}.shape`, dimension),
    position: readVector(obstacle.position, `${field}.position`, dimension),
    velocity: readVector(obstacle.velocity ?? new Float64Array(dimension), `${field}.velocity`, dimension),
    noise: readNonNegative(obstacle.noise ?? 0, `${field}.noise`, dimension),
    positionNoise: readNonNegative(obstacle.positionNoise ?? 0, `${field}.positionNoise`, dimension),
  };
}

function readRates({
  duration,
  planner: { dt },
  controller: { samplePeriod },
}: Scenario): Pick<Setup, 'steps' | 'holds'> {
  const holds = Math.round(dt / samplePeriod);
  if (Math.abs(holds * samplePeriod - dt) > WHOLE_TOLERANCE * dt) {
    throw new InputError('controller.samplePeriod', String(samplePeriod), `planner.dt (${dt}) over a whole number`);
  }
  const steps = Math.max(1, Math.round(duration / dt));
  checkCount(steps, MOST_PLANS, 'duration', 'planning steps');
  checkCount(steps * holds, MOST_CONTROLLER_STEPS, 'controller.samplePeriod', 'controller steps in a run');
  return { steps, holds };
}

function defaultGain({ system, planner: { cost }, controller }: Scenario, sizes: LinearSystem): MatrixLike {
  const Q = readWeight(cost.Q, 'planner.cost.Q', sizes.stateCount, 'semidefinite');
  const R = readWeight(cost.R, 'planner.cost.R', sizes.inputCount, 'definite');
  try {
    return lqr({ system, samplePeriod: controller.samplePeriod, Q, R });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError('controller.gain', 'nothing', "a gain, since the planner's weights give none that stabilizes");
  }
}

function readController(scenario: Scenario, system: LinearSystem): Pick<Setup, 'controller' | 'design'> {
  const { gain = defaultGain(scenario, system), samplePeriod, l1, inputLimits: own } = scenario.controller;
  const description = { system: scenario.system, gain, samplePeriod, l1 };
  const design = readDesign(description, (key) => (key === 'system' ? key : `controller.${key}`));
  const { min, max, norm } = own ?? scenario.planner.inputLimits ?? {};
  const inputLimits = { min, max, norm };
  // Built only to check the limits, under the path that they have in the file.
  new Saturation(inputLimits, `${own ? 'controller' : 'planner'}.inputLimits`, system.inputCount);
  return { controller: { ...description, inputLimits }, design };
}

/** What the certified method takes as known. The planner sees only samples, so their law is stated here. */
export function certifierOptions({ planner, design, uncertainty, obstacles, scenario }: Setup): CertifierOptions {
  const most = (size: (law: ObstacleLaw) => number): number => Math.max(0, ...obstacles.map(size));
  const widest = (key: 'noise' | 'positionNoise'): number[] =>
    Array.from({ length: design.system.dimension }, (_, axis) => most((law) => law[key][axis]));
  const speed = most(({ velocity }) => norm(velocity));
  const stated = { speed, noise: widest('noise'), positionNoise: widest('positionNoise') };
  return { planner, design, uncertainty: { ...uncertainty.bounds, obstacles: stated }, mission: scenario.mission };
}

/** Checks a scenario, and throws its first fault as an `InputError`. */
export function readScenario(value: unknown): Setup {
  const scenario: Scenario = parse(scenarioSchema, value, '');
  const system = readSystem(scenario.system, 'system');
  const rates = readRates(scenario);

  const listed = asList(scenario.obstacles);
  const samples = scenario.planner.risk.samples ?? DEFAULT_SAMPLES;
  const coordinates = listed.length * scenario.planner.horizon * samples * system.dimension;
  checkCount(coordinates, LIMITS.sampleCoordinates, 'obstacles', 'sample coordinates over the horizon');
  const obstacles = listed.map((obstacle, i) => readObstacle(obstacle, `obstacles[${i}]`, system.dimension));

  const reference = readReference(scenario.reference, system);
  const start = readVector(scenario.start ?? new Float64Array(system.stateCount), 'start', system.stateCount);
  if (scenario.start === undefined) reference.state(0, start);

  return {
    scenario,
    system,
    planner: { ...scenario.planner, system: scenario.system },
    ...readController(scenario, system),
    uncertainty: readUncertainty(scenario.uncertainty ?? {}, system),
    reference,
    obstacles,
    start,
    samples,
    ...rates,
  };
}
