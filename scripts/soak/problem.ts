import type { Box, Model, Rows, Sampled, Shape, Situation } from '../../bench/check/problem.js';
import type { Backend, PlannerOptions } from '../../src/index.js';
import { Dice, list, unit } from './dice.js';
import { restyled } from './restyle.js';

export interface Limits {
  inputLimits?: Box & { norm?: number; rate?: number; A?: Rows; b?: number[] };
  stateLimits?: Box & { speed?: number };
}

/** Options in plain lists, which the independent check can read. */
export type Options = Model & Omit<PlannerOptions, keyof Model> & Limits;

export interface SoakProblem {
  options: Options;
  request: Situation & { reference: { states: Rows } };
}

/** Integrators, or a random plant that may be unstable, or out of the inputs' reach. */
function randomSystem(dice: Dice, dimension: number, scale: number): Model['system'] {
  const depth = dice.pick(1, 2, 2, 2, 3);
  const states = depth * dimension;
  const A = list(states, (i) => unit(states, i + dimension));
  let B = list(states, (i) => unit(dimension, i + dimension - states));
  if (dice.chance(0.25)) A.forEach((row) => dice.vector(states, 0.6).forEach((entry, j) => (row[j] += entry)));
  if (dice.chance(0.15)) {
    const inputs = 1 + dice.index(dimension + 1);
    B = B.map((row) => (row.some(Boolean) ? dice.vector(inputs, 1) : list(inputs, () => 0)));
  }
  if (dice.chance(0.02)) B = B.map((row) => row.map(() => 0));
  const noise = dice.chance(0.3) ? B.map(() => dice.vector(1, 0.03 * scale)) : undefined;
  const gain = dice.chance(0.1) ? dice.size(0.5, 2) : 1;
  return { A, B, noise, position: list(dimension, (i) => unit(states, i).map((entry) => gain * entry)) };
}

function randomShape(dice: Dice, dimension: number, scale: number): Shape {
  const size = (): number => (dice.chance(0.08) ? 0 : scale * dice.size(0.1, 2));
  if (dice.chance(0.5)) return { type: 'circle', radius: size() };
  if (dice.chance(0.4)) return { type: 'box', size: list(dimension, size) };
  // Few faces leave it unbounded, and a repeated face is common in generated data.
  const A = list(1 + dice.index(3 * dimension), () => dice.vector(dimension, dice.size(0.01, 100)));
  if (dice.chance(0.2)) A.push(A[0]);
  return { type: 'polytope', A, b: A.map((row) => Math.hypot(...row) * scale * dice.size(0.1, 1.5)) };
}

function randomLimits(dice: Dice, system: Model['system'], scale: number): Limits {
  const inputs = system.B[0].length;
  const most = scale * dice.size(1, 20);
  const max = list(inputs, () => (dice.chance(0.03) ? 0 : most));
  const inputLimits: Options['inputLimits'] = dice.chance(0.8) ? { min: max.map((entry) => -entry), max } : {};
  if (dice.chance(0.15)) inputLimits.norm = most;
  if (dice.chance(0.15)) inputLimits.rate = dice.chance(0.05) ? 0 : most * dice.size(1, 20);
  if (dice.chance(0.1)) {
    inputLimits.A = list(3, () => dice.vector(inputs, 1));
    inputLimits.b = list(3, () => (dice.chance(0.2) ? 0 : most));
  }
  const bounds = system.A.map(() => (dice.chance(0.5) ? scale * dice.size(1, 10) : null));
  const box = dice.chance(0.25) ? { min: bounds.map((bound) => bound && -bound), max: bounds } : {};
  return { inputLimits, stateLimits: dice.chance(0.1) ? { ...box, speed: scale * dice.size(1, 4) } : box };
}

function randomOptions(dice: Dice, backend: Backend, scale: number): Options {
  const dimension = dice.pick(1, 2, 2, 2, 2, 3);
  const system = randomSystem(dice, dimension, scale);
  const horizon = dice.pick(1, 2, 4, 6, 8, backend === 'daqp' ? 20 : 5);
  const radius = (): number => scale * dice.size(0.003, 0.1);
  const norm = backend === 'highs' && dice.chance(0.3) ? 1 : 2;
  const weight = (size: number): number => size / scale ** norm;
  const Q = system.A.map((_, i) => (dice.chance(0.05) ? 0 : weight(i < dimension ? 10 : dice.size(0.01, 2))));
  return {
    system,
    dt: dice.size(0.03, 0.3),
    horizon,
    cost: { Q, R: weight(dice.size(0.003, 3)), norm },
    ...randomLimits(dice, system, scale),
    risk: {
      beta: dice.pick(0.05, 0.05, dice.size(0.005, 0.95)),
      radius: dice.chance(0.8) ? radius() : list(horizon, radius),
      order: dice.pick(1, 1, 1, 1.5, 2, 5),
    },
    robotRadius: dice.chance(0.2) ? scale * dice.size(0.01, 0.5) : 0,
    backoff: dice.chance(0.1) ? { perStage: 0.02 * scale, stages: 5 } : undefined,
    endAtRest: dice.chance(0.08),
    maxRounds: dice.chance(0.05) ? 1 + dice.index(4) : undefined,
    backend,
    encoding: dice.chance(backend === 'daqp' ? 0.03 : 0.4) ? 'epigraph' : 'cuts',
  };
}

/** A problem that the seed alone decides, at a scale from millimetres to kilometres. */
export function randomProblem(seed: number, backend: Backend): SoakProblem {
  const dice = new Dice(seed, 'soak');
  const scale = dice.pick(1, 1, 1, 1e-3, 1e3);
  const options = randomOptions(dice, backend, scale);
  const { system, horizon, dt } = options;
  const dimension = system.position.length;
  const isSymmetric = dice.chance(0.25);
  const jitter = (length: number, size: number): number[] => dice.vector(length, isSymmetric ? 0 : size * scale);
  const speed = dice.chance(0.1) ? 0 : scale * dice.size(0.5, 4);
  const stateAt = (time: number): number[] =>
    system.A.map((_, i) => (i === 0 ? speed * time : i === dimension ? speed : 0));
  const obstacles = list(dice.pick(0, 1, 1, 2, 3, 5), () => {
    const meeting = dice.chance(0.1) ? 0 : dice.between(0.3, 1.1) * horizon * dt;
    const place = jitter(dimension, 0.6).map((entry, i) => entry + (i === 0 ? speed * meeting : 0));
    const velocity = jitter(dimension, 0.7);
    const errors = list(dice.pick(1, 2, 7, 20, 40), () => jitter(dimension, 0.15));
    const at = (time: number): Rows =>
      errors.map((error) => place.map((entry, i) => entry + velocity[i] * (time - meeting) + error[i] * time));
    return { shape: randomShape(dice, dimension, scale), samples: list(horizon, (k) => at((k + 1) * dt)) };
  });
  const state = jitter(system.A.length, 0.4).map((entry, i) => entry + stateAt(0)[i]);
  const styles = new Dice(seed, 'styles');
  if (styles.chance(0.2)) options.betweenStages = styles.pick('risk', 'ignore');
  for (const obstacle of obstacles as Sampled[]) {
    if (styles.chance(0.3)) obstacle.shape = restyled(styles, obstacle.shape);
    if (styles.chance(0.1)) obstacle.radius = scale * styles.size(0.003, 0.1);
    if (styles.chance(0.1)) obstacle.beta = styles.size(0.005, 0.95);
    if (styles.chance(0.2) && dimension === 2) obstacle.angle = styles.between(-4, 4);
  }
  return { options, request: { state, reference: { states: list(horizon + 1, (k) => stateAt(k * dt)) }, obstacles } };
}
