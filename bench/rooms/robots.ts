import type { PlannerOptions } from '../../src/index.js';

/** A planner's options, and the true motion of the robot that they describe. */
export interface Robot {
  readonly options: PlannerOptions;
  /** Length and width of its box. */
  readonly size: readonly [number, number];
  readonly speed: number;
  rates(state: readonly number[], input: readonly number[]): number[];
}

/** The one set of settings for every world. The risk asks for 3 cm between the body and anything fixed. */
const SETTINGS = { dt: 0.1, horizon: 20, risk: { beta: 0.05, radius: 0.03 * Math.sqrt(0.05 / 2) } };
const WEIGHTS = [20, 20, 4, 1, 0.3];

const rolling = (heading: number, speed: number): number[] => [speed * Math.cos(heading), speed * Math.sin(heading)];
const bodyOf = (size: Robot['size']): PlannerOptions['footprint'] => ({
  shape: { type: 'box', size },
  heading: 'heading',
});

/** Limits are on the speed and then the turn, and on their rates. */
export function differentialDrive(
  size: Robot['size'],
  max: number[],
  rates: number[],
  reverse: number = max[0],
): Robot {
  return {
    size,
    speed: max[0],
    rates: ([, , heading, speed, turn], input) => [...rolling(heading, speed), turn, ...input],
    options: {
      ...SETTINGS,
      system: { model: 'differential-drive' },
      footprint: bodyOf(size),
      cost: { Q: WEIGHTS, R: 0.1 },
      inputLimits: { min: rates.map((rate) => -rate), max: rates },
      stateLimits: { min: [null, null, null, -reverse, -max[1]], max: [null, null, null, ...max] },
    },
  };
}

export function unicycle(size: Robot['size'], max: number[]): Robot {
  return {
    size,
    speed: max[0],
    rates: ([, , heading], [speed, turn]) => [...rolling(heading, speed), turn],
    options: {
      ...SETTINGS,
      system: { model: 'unicycle' },
      footprint: bodyOf(size),
      cost: { Q: WEIGHTS.slice(0, 3), R: WEIGHTS.slice(3) },
      inputLimits: { min: max.map((most) => -most), max },
    },
  };
}

/** BARN's robot. The challenge gives its size and its speed; the other limits are our choice. */
export const JACKAL = differentialDrive([0.42, 0.33], [2, 2], [2, 4], 0.5);

/** A linear model, whose step is the quickest and so shows most of what a map costs. */
export const POINT_MASS: Robot = {
  size: [0, 0],
  speed: JACKAL.speed,
  rates: ([, , ...velocity], input) => [...velocity, ...input],
  options: {
    ...SETTINGS,
    // prettier-ignore
    system: {
      A: [[0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0], [0, 0, 0, 0]],
      B: [[0, 0], [0, 0], [1, 0], [0, 1]],
      position: [[1, 0, 0, 0], [0, 1, 0, 0]],
    },
    robotRadius: 0.2,
    cost: { Q: [20, 20, 1, 1], R: 0.1 },
    inputLimits: { norm: 2 },
  },
};
