import type { ShapeDescription } from '../geometry/description.js';
import type { OccupancyMap } from '../geometry/map/description.js';
import { createMap } from '../geometry/map/map.js';
import { PLANAR_MASS } from '../model/planar-mass.js';
import type { Interval, Point } from '../report/figures.js';
import type { Scenario, ScenarioObstacle } from '../sim/scenario.js';
import type { Tuning, Vehicle } from './messages.js';

/** Metres. */
export const ARENA: readonly [Interval, Interval] = [
  [-8, 8],
  [-4.5, 4.5],
];
export const HOME: Point = [-6.8, -0.6];
export const FIRST_GOAL: Point = [6.8, 0.8];
export const ROBOT_RADIUS = 0.15;
/** The side of a wall's cell. */
export const CELL = 0.2;
/** About the middle of the rear axle. */
// prettier-ignore
export const CAR_BODY: ShapeDescription = { type: 'polygon', vertices: [[-0.12, -0.17], [0.58, -0.17], [0.58, 0.17], [-0.12, 0.17]] };

/** Seconds between plans. */
export const DT = 0.04;

const VELOCITY_NOISE = 0.05;
const noise = 0.6;

export const OBSTACLES: readonly ScenarioObstacle[] = [
  { shape: { type: 'circle', radius: 0.9 }, position: [-3.8, -0.1], noise },
  { shape: { type: 'circle', radius: 0.55 }, position: [-1.2, 2.6], velocity: [0, -0.8], noise },
  {
    shape: {
      type: 'polygon',
      vertices: [
        [-0.95, -0.1],
        [-0.2, -0.85],
        [0.85, -0.45],
        [0.7, 0.6],
        [-0.3, 0.85],
      ],
    },
    position: [1.2, -0.3],
    noise,
  },
  { shape: { type: 'box', size: [1, 0.8] }, position: [4.2, -2.6], velocity: [0, 0.7], noise },
  { shape: { type: 'circle', radius: 0.7 }, position: [1.8, 2.9], noise },
];

/** The arena without walls. No route leaves it. */
export function emptyFloor(): OccupancyMap {
  const [columns, rows] = ARENA.map(([low, high]) => Math.round((high - low) / CELL));
  const cells = Array.from({ length: rows }, () => new Uint8Array(columns));
  return createMap({ resolution: CELL, origin: ARENA.map(([low]) => low), cells, outside: 'blocked' });
}

interface Make extends Pick<Scenario, 'system'> {
  planner: Pick<Scenario['planner'], 'horizon' | 'cost' | 'inputLimits' | 'stateLimits' | 'robotRadius' | 'footprint'>;
  controller: Pick<Scenario['controller'], 'gain' | 'inputLimits'>;
  /** In m/s. */
  cruise: number;
  /** What a wind adds to the inputs. */
  push(wind: Point, heading: number): Point;
}

/** Each has four states: the position, and then two that are zero at rest, facing along x. */
export const MAKES: Record<Vehicle, Make> = {
  mass: {
    system: { ...PLANAR_MASS, noise: PLANAR_MASS.B.map((row) => row.map((entry) => VELOCITY_NOISE * entry)) },
    planner: {
      horizon: 25,
      cost: { Q: [4, 4, 1, 1], R: 0.2, Qf: 'riccati' },
      inputLimits: { min: -12, max: 12 },
      robotRadius: ROBOT_RADIUS,
    },
    // prettier-ignore
    controller: { gain: [[-9, 0, -6, 0], [0, -9, 0, -6]], inputLimits: { min: -30, max: 30 } },
    cruise: 3.5,
    push: (wind) => wind,
  },
  car: {
    system: { model: 'bicycle', parameters: { wheelbase: 0.45 } },
    planner: {
      horizon: 35,
      cost: { Q: [4, 4, 1, 0.5], R: [0.05, 0.5], Qf: [40, 40, 10, 5] },
      inputLimits: { min: [-8, -0.65], max: [8, 0.65] },
      footprint: { shape: CAR_BODY, heading: 'heading' },
    },
    controller: { inputLimits: { min: [-24, -0.7], max: [24, 0.7] } },
    cruise: 2.5,
    // The tyres hold against the part that comes from the side.
    push: ([x, y], heading) => [x * Math.cos(heading) + y * Math.sin(heading), 0],
  },
};

export function arenaScenario(
  { vehicle, beta, radius, backend }: Tuning,
  state: Point,
  obstacles: readonly ScenarioObstacle[],
): Scenario {
  const { system, planner, controller } = MAKES[vehicle];
  return {
    version: 1,
    name: 'playground',
    duration: DT,
    system,
    start: state,
    reference: { type: 'goal', position: state.slice(0, 2) },
    obstacles,
    planner: {
      ...planner,
      dt: DT,
      risk: { beta, radius, samples: 40 },
      backoff: { perStage: 0.025, stages: 6 },
      backend,
    },
    // The planner learns nothing of the wind, so that the page shows what L1 alone does.
    controller: {
      ...controller,
      disturbanceBandwidth: 0,
      samplePeriod: 0.001,
      l1: { bandwidth: 50, predictorGain: 100 },
    },
  };
}
