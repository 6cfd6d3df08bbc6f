import { type CertifierOptions, checkCertifiable } from '../certificate/options.js';
import type { ControllerOptions } from '../control/controller.js';
import { type Footprint, readFootprint } from '../geometry/footprint/footprint.js';
import type { MapOptions, OccupancyMap } from '../geometry/map/description.js';
import { mapOf, readMap } from '../geometry/map/map.js';
import { InputError } from '../input/errors.js';
import { asList } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { parse } from '../input/schema.js';
import { spectralNorm } from '../math/decompose.js';
import { applyInto } from '../math/products.js';
import { type VectorLike, checkCount, readEach, readNonNegative, readVector } from '../math/read.js';
import { norm } from '../math/vector.js';
import { type Law, readDesign } from '../model/design.js';
import type { Dynamics } from '../model/dynamics.js';
import { type Heading, findHeading } from '../model/lift/structure.js';
import { stateIndex } from '../model/states.js';
import { faultAt, readDynamics } from '../model/system.js';
import { type DelaySteps, boxAndNorm, readControl, readDelay } from '../pilot/control-settings.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { DEFAULT_SAMPLES } from '../planner/request/settings.js';
import { clearanceThreshold } from '../risk/threshold.js';
import { type LidarDescription, blankMap } from './hardware/lidar.js';
import { type ObstacleLaw, readObstacle } from './obstacle.js';
import type { ReferencePath } from './reference/lift.js';
import { readReference } from './reference/read.js';
import { type Scenario, scenarioSchema } from './scenario.js';
import { type Uncertainty, readUncertainty } from './uncertainty.js';

const MOST_PLANS = 1_000_000;
const MOST_CONTROLLER_STEPS = 100_000_000;

export interface Hardware {
  readonly delay: DelaySteps;
  /** Per input. */
  readonly lag: Float64Array;
  /** Per state. */
  readonly noise: Float64Array;
  readonly lidar?: LidarDescription & { blank: MapOptions };
}

/** A scenario that has been checked, with its defaults filled in. Any number of runs may share it. */
export interface Setup {
  readonly scenario: Scenario;
  /** It steps by a planning period. */
  readonly system: Dynamics;
  readonly planner: PlannerOptions;
  readonly design: Law;
  readonly controller: ControllerOptions;
  readonly hardware: Hardware;
  readonly footprint?: Footprint;
  /** The state that turns the footprint and the lidar. */
  readonly heading?: Heading;
  readonly uncertainty: Uncertainty;
  readonly reference: ReferencePath;
  readonly obstacles: readonly ObstacleLaw[];
  readonly map?: OccupancyMap;
  readonly start: Float64Array;
  /** Plans in a run. */
  readonly steps: number;
  /** Controller steps per plan. */
  readonly holds: number;
  /** N. */
  readonly samples: number;
}

/** What the certified method takes as known. The planner sees only samples, so their law is stated here. */
export function certifierOptions({ planner, controller, uncertainty, obstacles, scenario }: Setup): CertifierOptions {
  checkCertifiable(planner);
  const design = readDesign(controller);
  const most = (size: (law: ObstacleLaw) => number): number => Math.max(0, ...obstacles.map(size));
  const widest = (key: 'noise' | 'positionNoise'): number[] =>
    Array.from({ length: design.system.dimension }, (_, axis) => most((law) => law[key][axis]));
  const speed = most(({ velocity }) => norm(velocity));
  const stated = { speed, noise: widest('noise'), positionNoise: widest('positionNoise') };
  return { planner, design, uncertainty: { ...uncertainty.bounds, obstacles: stated }, mission: scenario.mission };
}

/** tau at each stage, for a radius and the planner's beta or another. */
export function thresholdOf({ planner, system }: Setup, radius: VectorLike, beta = planner.risk.beta): Float64Array {
  const perRadius = clearanceThreshold(1, beta, planner.risk.order ?? 1, spectralNorm(system.position));
  return readEach(radius, 'planner.risk.radius', planner.horizon).map((entry) => perRadius * entry);
}

function readStart({ start }: Scenario, system: Dynamics, reference: ReferencePath): Float64Array {
  const state = readVector(start ?? new Float64Array(system.stateCount), 'start', system.stateCount);
  if (start === undefined) reference.state(0, state, state.slice());
  const fault = faultAt(system, state, new Float64Array(system.inputCount).fill(0.5));
  if (fault && faultAt(system, state, new Float64Array(system.inputCount))) {
    throw new InputError('start', fault, 'a state at which the model is defined');
  }
  return state;
}

function readHardware(scenario: Scenario, model: Dynamics, start: Float64Array): Hardware {
  const { delay = 0, actuatorLag = 0, measurementNoise = 0, lidar, controller } = scenario;
  const { dimension } = model;
  if (lidar && dimension !== 2)
    throw new InputError('lidar', `one in ${dimension} dimensions`, 'a position in the plane');
  const position = new Float64Array(dimension);
  applyInto(model.position, start, position);
  readDelay(controller.delay ?? 0, model, 'controller.delay');
  return {
    delay: readDelay(delay, model, 'delay'),
    lag: readNonNegative(actuatorLag, 'actuatorLag', model.inputCount),
    noise: readNonNegative(measurementNoise, 'measurementNoise', model.stateCount),
    lidar: lidar && { ...lidar, blank: blankMap(lidar, position, scenario.map) },
  };
}

function readBody({ planner }: Scenario, system: Dynamics): Pick<Setup, 'footprint' | 'heading'> {
  const footprint = planner.footprint;
  if (!footprint) return { heading: findHeading(system) };
  const { shape, heading } = footprint;
  const index = heading === undefined ? undefined : stateIndex(system, heading, 'planner.footprint.heading');
  return {
    footprint: readFootprint(shape, 'planner.footprint.shape', system.dimension),
    heading: index === undefined ? undefined : { index, sign: 1, offset: 0 },
  };
}

/** Checks a scenario, and throws its first fault as an `InputError`. */
export function readScenario(value: unknown): Setup {
  const scenario: Scenario = parse(scenarioSchema, value, '');
  const planner = { ...scenario.planner, system: scenario.system };
  const system = readDynamics(scenario.system, planner.dt, 'system', planner.horizon);
  const { description, law, holds } = readControl(planner, scenario.controller, 'system');
  const steps = Math.max(1, Math.round(scenario.duration / planner.dt));
  checkCount(steps, MOST_PLANS, 'duration', 'planning steps');
  checkCount(steps * holds, MOST_CONTROLLER_STEPS, 'controller.samplePeriod', 'controller steps in a run');

  const listed = asList(scenario.obstacles);
  const samples = planner.risk.samples ?? DEFAULT_SAMPLES;
  const coordinates = listed.length * planner.horizon * samples * system.dimension;
  checkCount(coordinates, LIMITS.sampleCoordinates, 'obstacles', 'sample coordinates over the horizon');
  const map = scenario.map && mapOf(scenario.map, 'map');
  if (map) readMap(map, 'map', system.dimension);
  const reference = readReference(scenario.reference, system);
  const start = readStart(scenario, system, reference);
  law.model.setParameters(scenario.uncertainty?.parameters, 'uncertainty.parameters');
  law.model.setParameters(undefined, '');

  return {
    scenario,
    system,
    planner,
    design: law,
    controller: { ...description, inputLimits: boxAndNorm(scenario.controller.inputLimits ?? planner.inputLimits) },
    hardware: readHardware(scenario, law.model, start),
    ...readBody(scenario, system),
    uncertainty: readUncertainty(scenario.uncertainty ?? {}, system),
    reference,
    obstacles: listed.map((obstacle, i) =>
      readObstacle(obstacle, `obstacles[${i}]`, system.dimension, planner.horizon),
    ),
    map,
    start,
    steps,
    holds,
    samples,
  };
}
