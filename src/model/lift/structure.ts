import { wrapAngle } from '../../math/angle.js';
import { RandomStream } from '../../math/random.js';
import { type Matrix, multiply, rowOf, tabulate, zeros } from '../../math/matrix.js';
import type { Dynamics } from '../dynamics.js';
import { LinearDynamics } from '../linear-dynamics.js';

/** In 1/s. Differences leave this much on the diagonal of a discrete model's rates. */
const NO_DECAY = 1e-7;
/** The trial that finds a heading: how far a state is turned, in radians, and the share by which the motion may miss. */
const TRIAL_TURN = 0.5;
const TURN_TOLERANCE = 0.02;
/** The size of the states and inputs in that trial, at which a speed's effect stands out from all others. */
const CRAWL = 1e-3;

/** A state that turns the direction of travel, which is `offset + sign * state` when moving forward. */
export interface Heading {
  readonly index: number;
  readonly sign: number;
  readonly offset: number;
}

/** What depends on what in a model. */
export interface Structure {
  /** For each state, the integrations between it and the position. Infinite if it has no effect on the position. */
  readonly depths: number[];
  /** States whose rate depends on nothing, such as gravity or a clock. */
  readonly isGiven: boolean[];
  /** The usual size of the rates' derivatives by the states and then the inputs, n x (n + m). */
  readonly slopes: Matrix;
}

/** The rates' derivatives by the states and then the inputs. */
function slopesAt(dynamics: Dynamics, stage: number, point: Float64Array): Matrix {
  const { stateCount: n, inputCount: m } = dynamics;
  const [A, B] = [zeros(n, n), zeros(n, m)];
  dynamics.rates(stage, point.subarray(0, n), point.subarray(n), new Float64Array(n), A.data, B.data);
  return tabulate(n, n + m, (i, j) => (j < n ? A.get(i, j) : B.get(i, j - n)));
}

/** Reads the structure off the Jacobians at a few points of no special kind. */
export function findStructure(dynamics: Dynamics): Structure {
  const { stateCount: n, inputCount: m, position } = dynamics;
  const random = new RandomStream(0, 'structure');
  const probes = Array.from({ length: dynamics instanceof LinearDynamics ? dynamics.stages.length : 4 }, (_, stage) =>
    slopesAt(
      dynamics,
      stage,
      Float64Array.from({ length: n + m }, () => random.between(0.2, 0.8)),
    ),
  ).filter(({ data }) => data.every(Number.isFinite));
  const slopes = tabulate(n, n + m, (i, j) => {
    const size = probes.length === 0 ? 1 : Math.max(...probes.map((probe) => Math.abs(probe.get(i, j))));
    return i === j && size < NO_DECAY ? 0 : size;
  });
  const depths = Array.from({ length: n }, (_, i) =>
    position.data.some((entry, at) => entry !== 0 && at % n === i) ? 0 : Infinity,
  );
  for (let depth = 0; depths.includes(depth); depth++) {
    for (let j = 0; j < n; j++) {
      if (depths[j] === Infinity && depths.some((own, i) => own === depth && slopes.get(i, j) !== 0))
        depths[j] = depth + 1;
    }
  }
  return { depths, isGiven: depths.map((_, i) => rowOf(slopes, i).every((slope) => slope === 0)), slopes };
}

/** The state that steers a vehicle in the plane of the first two axes, whatever its name and convention. */
export function findHeading(dynamics: Dynamics): Heading | undefined {
  const { stateCount: n, inputCount: m, angles } = dynamics;
  if (dynamics.isLinear || dynamics.dimension < 2) return undefined;
  const motionAt = (index: number, value: number): Matrix =>
    multiply(
      dynamics.position,
      slopesAt(dynamics, 0, new Float64Array(n + m).fill(CRAWL).fill(value, index, index + 1)),
    );
  for (const index of new Set([...angles, ...Array.from({ length: n }, (_, i) => i)])) {
    const [straight, turned] = [motionAt(index, 0), motionAt(index, TRIAL_TURN)];
    const effects = Array.from({ length: n + m }, (_, j) => Math.hypot(straight.get(0, j), straight.get(1, j)));
    const drive = effects.findIndex((effect) => effect > 0.9 * Math.max(...effects));
    if (drive < 0) continue;
    const [offset, after] = [straight, turned].map((motion) => Math.atan2(motion.get(1, drive), motion.get(0, drive)));
    const ratio = wrapAngle(after - offset) / TRIAL_TURN;
    if (Math.abs(Math.abs(ratio) - 1) < TURN_TOLERANCE) return { index, sign: Math.sign(ratio), offset };
  }
  return undefined;
}
