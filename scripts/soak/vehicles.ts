import { type AnyModel, type Rows, along, length } from '../../bench/check/problem.js';
import type { SystemDescription } from '../../src/model/system.js';
import { type Dice, list, unit } from './dice.js';
import type { Limits } from './problem.js';

/** A robot for a closed loop. It starts at the origin, and heads along `course`. */
export interface Vehicle {
  name: string;
  dimension: number;
  options: Pick<AnyModel, 'system' | 'footprint'> & Limits;
  /** What the planner is given in place of `options.system`. */
  description?: SystemDescription;
  /** Metres that the footprint reaches ahead and to the side. */
  reach?: number[];
  /** Weights on the states, for a weight of 1 on the position. */
  weights: number[];
  /** The input before the first. */
  idle: number[];
  stateAt(position: readonly number[], speed: number): number[];
  /** Plain braking: as hard as the limits allow, with no swerve and no look at the obstacles. */
  brake(state: readonly number[], previous: readonly number[]): number[];
}

export interface Pace {
  dt: number;
  speed: number;
  acceleration: number;
  /** A unit vector in the plane. */
  course: number[];
}

function within(vector: readonly number[], most: number, size: (vector: readonly number[]) => number): number[] {
  const factor = Math.min(1, most / size(vector));
  return vector.map((entry) => factor * entry);
}

const largest = (vector: readonly number[]): number => Math.max(...vector.map(Math.abs));

/** A box or a norm, and the size of an input by it. */
function inputBound(dice: Dice, inputs: number, most: number): [Limits['inputLimits'], typeof length] {
  if (dice.chance(0.35)) return [{ norm: most }, length];
  return [{ min: list(inputs, () => -most), max: list(inputs, () => most) }, largest];
}

/** On each axis a chain of `depth` states, the last of which follows d last = gain input - decay last. */
function chains(dimension: number, depth: number, gain: number, decay: number): { A: Rows; B: Rows; position: Rows } {
  const states = depth * dimension;
  const isLast = (i: number): boolean => i >= states - dimension;
  return {
    A: list(states, (i) => along(unit(states, i + dimension), unit(states, i), isLast(i) ? -decay : 0)),
    B: list(states, (i) => unit(dimension, i + dimension - states).map((entry) => gain * entry)),
    position: list(dimension, (i) => unit(states, i)),
  };
}

export const LINEAR_VEHICLES = ['mass', 'mass', 'mass', 'velocity', 'drag', 'lag', 'jerk', 'space'] as const;

export function linearVehicle(dice: Dice, name: (typeof LINEAR_VEHICLES)[number], pace: Pace): Vehicle {
  const { dt, speed, acceleration, course } = pace;
  const dimension = name === 'space' ? 3 : 2;
  const depth = name === 'velocity' ? 1 : name === 'lag' ? 3 : 2;
  const drag = name === 'drag' ? (dice.between(0.1, 0.7) * acceleration) / speed : 0;
  const lag = name === 'lag' ? dt * dice.size(0.3, 3) : 0;
  const rate = name === 'jerk' ? acceleration / (dt * dice.size(1, 5)) : undefined;
  const most = name === 'velocity' ? speed : acceleration;
  const [bound, size] = inputBound(dice, dimension, most);
  const part = (state: readonly number[], link: number): number[] =>
    list(dimension, (i) => state[link * dimension + i] ?? 0);
  return {
    name,
    dimension,
    options: {
      system: chains(dimension, depth, lag ? 1 / lag : 1, lag ? 1 / lag : drag),
      inputLimits: { ...bound, rate },
      stateLimits: depth > 1 && dice.chance(0.4) ? { speed: speed * dice.between(1.01, 1.5) } : undefined,
    },
    weights: list(depth * dimension, (i) => [1, 0.1, 0.001][Math.floor(i / dimension)]),
    idle: list(dimension, () => 0),
    stateAt: (position, now) =>
      list(depth * dimension, (i) => position[i] ?? (i < 2 * dimension ? now * (course[i - dimension] ?? 0) : 0)),
    brake(state, previous) {
      // What the velocity would settle at with no input.
      const velocity = along(part(state, 1), part(state, 2), lag);
      const stopping = velocity.map((entry) => -entry * (drag ? drag / Math.expm1(drag * dt) : 1 / dt));
      if (!rate) return within(stopping, most, size);
      // Eases off in time, so as not to roll backwards.
      const wanted = within(stopping, Math.min(most, Math.sqrt(rate * length(velocity))), size);
      return along(previous, within(along(wanted, previous, -1), rate * dt, largest), 1);
    },
  };
}
