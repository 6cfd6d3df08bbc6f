import { tsImport } from 'tsx/esm/api';
import { createPlanner } from '../../dist/index.js';
import { RandomStream } from '../../dist/math/random.js';

/** The benchmarks' check, which shares no code with the planner. */
export const { SafetyCheck } = await tsImport('../../bench/check/safety.ts', import.meta.url);

export const range = (length, entry = (i) => i) => Array.from({ length }, (_, i) => entry(i));
const unit = (size, at) => range(size, (i) => (i === at ? 1 : 0));

export function doubleIntegrator(dimension = 2) {
  return {
    A: range(2 * dimension, (i) => unit(2 * dimension, i + dimension)),
    B: range(2 * dimension, (i) => unit(dimension, i - dimension)),
    position: range(dimension, (i) => unit(2 * dimension, i)),
  };
}

/** A point mass with limited acceleration, at the paper's risk settings. */
export function pointMass(changes = {}, dimension = 2) {
  const Q = range(2 * dimension, (i) => (i < dimension ? 10 : 1));
  return {
    system: doubleIntegrator(dimension),
    dt: 0.1,
    horizon: 25,
    cost: { Q, R: 0.1, Qf: Q.map((weight) => 5 * weight) },
    inputLimits: { min: range(dimension, () => -8), max: range(dimension, () => 8) },
    risk: { beta: 0.05, radius: 0.04, samples: 40 },
    ...changes,
  };
}

/** States along a line through the origin, from `time` on. */
export function line({ dt, horizon }, velocity, time = 0) {
  return { states: range(horizon + 1, (k) => [...velocity.map((v) => v * (time + k * dt)), ...velocity]) };
}

/** Samples of an obstacle whose velocity is uncertain by `noise`. Without noise they are all the same. */
export function moving({ dt, horizon, risk }, shape, position, velocity = position.map(() => 0), noise = 0, seed = 1) {
  const random = new RandomStream(seed);
  const velocities = range(risk.samples, () => velocity.map((v) => v + noise * random.normal()));
  const at = (time) => velocities.map((sample) => position.map((p, i) => p + time * sample[i]));
  return { shape, samples: range(horizon, (k) => at((k + 1) * dt)) };
}

export const circle = (radius) => ({ type: 'circle', radius });

function randomPolytope(random, dimension) {
  if (dimension === 2) {
    const count = 3 + random.index(4);
    const angles = range(count, (i) => (2 * Math.PI * (i + 0.4 * random.uniform())) / count);
    const lengths = angles.map(() => random.between(0.5, 2));
    const A = angles.map((angle, i) => [lengths[i] * Math.cos(angle), lengths[i] * Math.sin(angle)]);
    return { type: 'polytope', A, b: lengths.map((length) => length * random.between(0.3, 0.6)) };
  }
  return { type: 'box', size: range(dimension, () => random.between(0.6, 1.6)) };
}

/** A line to follow, with obstacles that cross it just as the robot comes by. */
export function crossing(options, seed, { count = 4, hasCorners = false } = {}) {
  const random = new RandomStream(seed, 'crossing');
  const dimension = options.system.position.length;
  const heading = range(dimension, () => random.normal());
  const velocity = heading.map((entry) => (3 * entry) / Math.hypot(...heading));
  const obstacles = range(count, (i) => {
    const time = random.between(0.35, 1) * options.horizon * options.dt;
    const own = velocity.map(() => 0.9 * random.normal());
    const position = velocity.map((v, axis) => (v - own[axis]) * time + 0.3 * random.normal());
    const shape = hasCorners && i % 4 !== 1 ? randomPolytope(random, dimension) : circle(random.between(0.4, 0.9));
    return moving(options, shape, position, own, 0.15, 100 * seed + i);
  });
  const state = [...velocity.map(() => 0.3 * random.normal()), ...velocity.map((v) => 0.6 * v)];
  return { state, reference: line(options, velocity), obstacles };
}

export async function withPlanner(options, use) {
  const planner = await createPlanner(options);
  try {
    return use(planner);
  } finally {
    planner.dispose();
  }
}

export const planOnce = (options, request) => withPlanner(options, (planner) => planner.plan(request));

/** The least margin of a plan's inputs, evaluated from scratch. The robot must have no noise. */
export function leastMargin(options, request, plan) {
  const still = (count) => range(options.horizon, () => range(count, () => options.system.position.map(() => 0)));
  const { obstacles, limits } = new SafetyCheck(options, still).margins({ obstacles: [], ...request }, plan.inputs);
  return Math.min(limits, ...obstacles);
}

/** Flies the plans' own first stages. `requestAt` gives all but the state. */
export function fly(options, start, steps, requestAt) {
  return withPlanner(options, (planner) => {
    let state = start;
    return range(steps, (step) => {
      const request = { state, ...requestAt(step * options.dt, step) };
      const plan = planner.plan(request);
      state = plan.states[1];
      return { request, plan, state };
    });
  });
}
