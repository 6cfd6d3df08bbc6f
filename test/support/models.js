import { parse } from '../../dist/input/schema.js';
import { readDynamics, systemSchema } from '../../dist/model/system.js';

export const dynamicsOf = (system, dt = 0.1, horizon = undefined) =>
  readDynamics(parse(systemSchema, system, 'system'), dt, 'system', horizon);

export const vector = (entries) => Float64Array.from(entries);

export function advance(dynamics, state, input, share = 1, stage = 0) {
  const next = new Float64Array(state.length);
  dynamics.advance(stage, vector(state), vector(input), next, share);
  return next;
}

export function ratesOf(dynamics, state, input) {
  const n = state.length;
  const [rates, A, B] = [n, n * n, n * input.length].map((length) => new Float64Array(length));
  dynamics.rates(0, vector(state), vector(input), rates, A, B);
  return { rates, A, B };
}

/** The derivatives of a list by a list, row by row, from central differences. */
export function differences(map, point, step = 1e-6) {
  const columns = Array.from(point, (_, j) => {
    const [above, below] = [step, -step].map((change) => map(point.map((entry, i) => entry + (i === j ? change : 0))));
    return above.map((entry, i) => (entry - below[i]) / (2 * step));
  });
  return Array.from(columns[0]).flatMap((_, i) => columns.map((column) => column[i]));
}

export const UNICYCLE = {
  states: ['x', 'y', 'heading'],
  inputs: ['speed', 'turn'],
  position: ['x', 'y'],
  angles: ['heading'],
  dynamics: ['speed * cos(heading)', 'speed * sin(heading)', 'turn'],
};

export const unicycleRates = ([, , heading], [speed, turn]) => [
  speed * Math.cos(heading),
  speed * Math.sin(heading),
  turn,
];

// prettier-ignore
export const unicycleJacobian = ([, , heading], [speed]) => ({
  A: [[0, 0, -speed * Math.sin(heading)], [0, 0, speed * Math.cos(heading)], [0, 0, 0]],
  B: [[Math.cos(heading), 0], [Math.sin(heading), 0], [0, 1]],
});

/** A height, its rate, and gravity as a constant state. */
// prettier-ignore
export const FALLING = { A: [[0, 1, 0], [0, 0, -1], [0, 0, 0]], B: [0, 1, 0], position: [1, 0, 0] };
