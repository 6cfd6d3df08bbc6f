import type { Rows } from '../check/problem.js';

/** A planner's options, with the model in formulas and diagonal weights. */
export interface Driver {
  system: { states: string[]; inputs: string[]; position: string[]; angles?: string[]; dynamics: string[] };
  dt: number;
  horizon: number;
  cost: { Q: number[]; R: number[]; Qf: number[] };
  inputLimits: { min: number[]; max: number[] };
  risk: { beta: number; radius: number; order: 1; samples: number };
}

export interface Vehicle {
  planner: Driver;
  /** In m/s. */
  cruise: number;
  /** An obstacle's usual radius, in metres. */
  size: number;
  /** The state after the position, and the input, in steady motion along a heading. */
  steady(heading: number, speed: number): [rest: number[], input: number[]];
}

function driver(system: Driver['system'], dt: number, Q: number[], R: number[], [min, max]: Rows): Driver {
  const cost = { Q, R, Qf: Q.map((weight) => 5 * weight) };
  return {
    system,
    dt,
    horizon: 25,
    cost,
    inputLimits: { min, max },
    risk: { beta: 0.05, radius: 0.03, order: 1, samples: 1 },
  };
}

function inThePlane(states: string[], inputs: string[], dynamics: string[]): Driver['system'] {
  return { states: ['x', 'y', 'heading', ...states], inputs, position: ['x', 'y'], angles: ['heading'], dynamics };
}

const ROLLING = ['speed * cos(heading)', 'speed * sin(heading)'];
const GRAVITY = 9.81;

// prettier-ignore
export const VEHICLES = {
  unicycle: {
    planner: driver(inThePlane([], ['speed', 'turn'], [...ROLLING, 'turn']), 0.1, [10, 10, 1], [1, 0.5], [[-1, -2.5], [3.5, 2.5]]),
    cruise: 2,
    size: 0.5,
    steady: (heading, speed) => [[heading], [speed, 0]],
  },
  drive: {
    planner: driver(
      inThePlane(['speed', 'turn'], ['push', 'twist'], [...ROLLING, 'turn', 'push', 'twist']),
      0.15, [8, 8, 1, 1, 0.1], [0.2, 0.1], [[-2.5, -4], [2.5, 4]],
    ),
    cruise: 1.4,
    size: 0.5,
    steady: (heading, speed) => [[heading, speed, 0], [0, 0]],
  },
  car: {
    planner: driver(
      inThePlane(['speed'], ['push', 'steer'], [...ROLLING, 'speed * tan(steer) / 2.6', 'push']),
      0.2, [1, 1, 2, 0.3], [0.5, 5], [[-5, -0.55], [3, 0.55]],
    ),
    cruise: 6,
    size: 1.6,
    steady: (heading, speed) => [[heading, speed], [0, 0]],
  },
  boat: {
    planner: driver(
      inThePlane(['surge', 'sway', 'yaw'], ['port', 'starboard'], [
        'surge * cos(heading) - sway * sin(heading)',
        'surge * sin(heading) + sway * cos(heading)',
        'yaw',
        'port + starboard + sway * yaw - 0.4 * surge * sqrt(surge^2 + 0.01)',
        '-surge * yaw - 1.2 * sway',
        '1.5 * (starboard - port) - 0.8 * yaw',
      ]),
      0.25, [4, 4, 1, 1, 0.1, 0.3], [1, 1], [[-0.7, -0.7], [1.2, 1.2]],
    ),
    cruise: 1.3,
    size: 0.7,
    steady: (heading, speed) => [[heading, speed, 0, 0], [0, 1].map(() => 0.2 * speed * Math.abs(speed))],
  },
  quadrotor: {
    planner: driver(
      {
        states: ['x', 'y', 'z', 'vx', 'vy', 'vz', 'roll', 'pitch'],
        inputs: ['thrust', 'rollRate', 'pitchRate'],
        position: ['x', 'y', 'z'],
        dynamics: [
          'vx', 'vy', 'vz',
          'thrust * cos(roll) * sin(pitch)', '-thrust * sin(roll)', `thrust * cos(roll) * cos(pitch) - ${GRAVITY}`,
          'rollRate', 'pitchRate',
        ],
      },
      0.08, [8, 8, 8, 1, 1, 1, 2, 2], [0.1, 0.2, 0.2], [[3, -4, -4], [18, 4, 4]],
    ),
    cruise: 3.5,
    size: 0.7,
    steady: (heading, speed) => [[speed * Math.cos(heading), speed * Math.sin(heading), 0, 0, 0], [GRAVITY, 0, 0]],
  },
} satisfies Record<string, Vehicle>;
