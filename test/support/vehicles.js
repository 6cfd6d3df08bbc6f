// Nonlinear models as the planner takes them, each with its rates written out for the independent check.
import { SafetyCheck, range } from './planning.js';

const { cos, sin, tan } = Math;
const rolling = (speed, heading) => [speed * cos(heading), speed * sin(heading)];

// prettier-ignore
export const VEHICLES = {
  unicycle: {
    rates: ([, , heading], [speed, turn]) => [...rolling(speed, heading), turn],
    Q: [10, 10, 1], R: [1, 0.5], min: [-1, -2.5], max: [3, 2.5],
    cruising: (x, speed) => [[x, 0, 0], [speed, 0]],
  },
  'differential-drive': {
    rates: ([, , heading, speed, turn], input) => [...rolling(speed, heading), turn, ...input],
    Q: [10, 10, 1, 1, 0.1], R: [0.2, 0.1], min: [-3, -4], max: [3, 4],
    cruising: (x, speed) => [[x, 0, 0, speed, 0], [0, 0]],
  },
  bicycle: {
    rates: ([, , heading, speed], [push, steer]) => [...rolling(speed, heading), (speed * tan(steer)) / 2.7, push],
    Q: [10, 10, 1, 1], R: [0.5, 5], min: [-5, -0.6], max: [3, 0.6],
    cruising: (x, speed) => [[x, 0, 0, speed], [0, 0]],
  },
  quadrotor: {
    rates: ([, , , vx, vy, vz, roll, pitch], [thrust, ...turns]) =>
      [vx, vy, vz, thrust * cos(roll) * sin(pitch), -thrust * sin(roll), thrust * cos(roll) * cos(pitch) - 9.81, ...turns],
    Q: [10, 10, 10, 1, 1, 1, 2, 2], R: [0.1, 0.2, 0.2], min: [2, -4, -4], max: [18, 4, 4],
    cruising: (x, speed) => [[x, 0, 0, speed, 0, 0, 0, 0], [9.81, 0, 0]],
  },
};

export function vehicle(model, changes = {}) {
  const { Q, R, min, max } = VEHICLES[model];
  const risk = { beta: 0.1, radius: 0.03, samples: 10 };
  return { system: { model }, dt: 0.15, horizon: 15, cost: { Q, R }, inputLimits: { min, max }, risk, ...changes };
}

/** A start and a reference along x. */
export function cruise(model, { dt, horizon }, speed = 2, time = 0) {
  const points = range(horizon + 1, (k) => VEHICLES[model].cruising(speed * (time + k * dt), speed));
  const reference = { states: points.map(([state]) => state), inputs: points.slice(1).map(([, input]) => input) };
  return { state: points[0][0], reference };
}

/** The independent check, for a planner whose model moves as the named one does. */
export function checkOf(model, options, deviations) {
  const system = { dynamics: VEHICLES[model].rates, position: model === 'quadrotor' ? [0, 1, 2] : [0, 1] };
  const footprint = options.footprint && { ...options.footprint, heading: 2 };
  return new SafetyCheck({ ...options, system, footprint }, deviations);
}

/** The K + 1 states that some inputs lead to, by classical Runge-Kutta steps. */
export function rollOut(rates, dt, start, inputs) {
  const states = [start];
  for (const input of inputs) {
    const state = states.at(-1);
    const after = (share, rate) => state.map((entry, i) => entry + share * dt * rate[i]);
    const k = [rates(state, input)];
    for (const share of [0.5, 0.5, 1]) k.push(rates(after(share, k.at(-1)), input));
    states.push(
      after(
        1 / 6,
        state.map((_, i) => k[0][i] + 2 * k[1][i] + 2 * k[2][i] + k[3][i]),
      ),
    );
  }
  return states;
}
