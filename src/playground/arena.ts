import { PLANAR_MASS } from '../model/planar-mass.js';
import type { Interval, Point } from '../report/figures.js';
import type { Scenario, ScenarioObstacle } from '../sim/scenario.js';
import type { Tuning } from './messages.js';

/** Metres. */
export const ARENA: readonly [Interval, Interval] = [
  [-8, 8],
  [-4.5, 4.5],
];
export const HOME: Point = [-6.8, -0.6];
export const FIRST_GOAL: Point = [6.8, 0.8];
export const ROBOT_RADIUS = 0.15;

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

/** A point mass in the plane, at `state`. */
export function arenaScenario(
  { beta, radius, backend }: Tuning,
  state: Point,
  obstacles: readonly ScenarioObstacle[],
): Scenario {
  return {
    version: 1,
    name: 'playground',
    duration: DT,
    system: { ...PLANAR_MASS, noise: PLANAR_MASS.B.map((row) => row.map((entry) => VELOCITY_NOISE * entry)) },
    start: state,
    reference: { type: 'goal', position: state.slice(0, 2) },
    obstacles,
    planner: {
      dt: DT,
      horizon: 25,
      cost: { Q: [4, 4, 1, 1], R: 0.2, Qf: 'riccati' },
      inputLimits: { min: -12, max: 12 },

      risk: { beta, radius, samples: 40 },
      robotRadius: ROBOT_RADIUS,
      backoff: { perStage: 0.025, stages: 6 },
      backend,
      // A slow backend should cost a plan its polish, and not freeze the scene.
      timeLimitMs: 300,
    },
    controller: {
      gain: [
        [-9, 0, -6, 0],
        [0, -9, 0, -6],
      ],
      samplePeriod: 0.001,
      l1: { bandwidth: 50, predictorGain: 100 },
      inputLimits: { min: -30, max: 30 },
    },
  };
}
