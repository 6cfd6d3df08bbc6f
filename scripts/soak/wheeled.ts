import type { ConvexShape, NonlinearSystem } from '../../bench/check/problem.js';
import { type Dice, list } from './dice.js';
import type { Pace, Vehicle } from './vehicles.js';

export const WHEELED_VEHICLES = ['unicycle', 'differential-drive', 'bicycle'] as const;

/** Radians in a stage. One Runge-Kutta step is still a fair model of this. */
const MOST_TURN = 0.6;
const MOST_STEER = 0.6;

const rolling = (heading: number, speed: number): number[] => [speed * Math.cos(heading), speed * Math.sin(heading)];
const clamp = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

/** A box about the position, or a wedge that lies mostly ahead of it, with its reach ahead and to the side. */
function randomBody(dice: Dice): { shape: ConvexShape; reach: number[] } {
  const side = dice.size(0.08, 0.5);
  const ahead = side * dice.size(0.7, 3);
  const vertices = [
    [ahead, 0],
    [-ahead / 4, side],
    [-ahead / 4, -side],
  ];
  return {
    shape: dice.chance(0.7) ? { type: 'box', size: [2 * ahead, 2 * side] } : { type: 'polygon', vertices },
    reach: [ahead, side],
  };
}

/** The planner gets the model by its name. The check's equations are written out here. */
export function wheeledVehicle(dice: Dice, name: (typeof WHEELED_VEHICLES)[number], pace: Pace): Vehicle {
  const { dt, speed, acceleration, course } = pace;
  const turn = Math.min(MOST_TURN / dt, dice.size(0.5, 4));
  const spin = turn / (dt * dice.size(1, 8));
  const wheelbase = (speed * Math.tan(MOST_STEER)) / turn;
  const reverse = dice.pick(0, -speed / 2);
  const stopping = (rate: number, most: number): number => clamp(-rate / dt, most);
  const models: Record<
    typeof name,
    Pick<NonlinearSystem, 'dynamics'> & Pick<Vehicle, 'brake'> & { rates: number; most: number[] }
  > = {
    unicycle: {
      rates: 0,
      most: [speed, turn],
      dynamics: (x, u) => [...rolling(x[2], u[0]), u[1]],
      brake: () => [0, 0],
    },
    'differential-drive': {
      rates: 2,
      most: [acceleration, spin],
      dynamics: (x, u) => [...rolling(x[2], x[3]), x[4], u[0], u[1]],
      brake: (x) => [stopping(x[3], acceleration), stopping(x[4], spin)],
    },
    bicycle: {
      rates: 1,
      most: [acceleration, MOST_STEER],
      dynamics: (x, u) => [...rolling(x[2], x[3]), (x[3] * Math.tan(u[1])) / wheelbase, u[0]],
      brake: (x) => [stopping(x[3], acceleration), 0],
    },
  };
  const { rates, most, dynamics, brake } = models[name];
  const stateOf = (pose: (number | null)[], ...rest: number[]): (number | null)[] => [...pose, ...rest.slice(0, rates)];
  const free = [null, null, null];
  const body = dice.chance(0.5) ? randomBody(dice) : undefined;
  return {
    name,
    dimension: 2,
    description: name === 'bicycle' ? { model: name, parameters: { wheelbase } } : { model: name },
    reach: body?.reach,
    options: {
      system: { dynamics, position: [0, 1] },
      footprint: body && { shape: body.shape, heading: 2 },
      inputLimits: { min: [rates > 0 ? -most[0] : reverse, -most[1]], max: most },
      stateLimits:
        rates > 0 ? { min: stateOf(free, reverse, -turn), max: stateOf(free, 1.2 * speed, turn) } : undefined,
    },
    weights: list(3 + rates, (i) => [1, 1, 0][i] ?? 0.1),
    idle: [0, 0],
    stateAt: (position, now) => stateOf([...position, Math.atan2(course[1], course[0])], now, 0) as number[],
    brake,
  };
}
