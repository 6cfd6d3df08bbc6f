import { Matrix } from 'ml-matrix';
import { type AnyModel, type LinearSystem, type NonlinearSystem, type Rows, along, dot } from './problem.js';

const TAYLOR_TERMS = 18;

function exponential(matrix: Matrix): Matrix {
  const squarings = Math.max(0, Math.ceil(Math.log2(2 * matrix.norm('frobenius'))));
  const small = Matrix.div(matrix, 2 ** squarings);
  let term = Matrix.eye(matrix.rows);
  let sum = Matrix.eye(matrix.rows);
  for (let k = 1; k <= TAYLOR_TERMS; k++) {
    term = term.mmul(small).div(k);
    sum.add(term);
  }
  for (let i = 0; i < squarings; i++) sum = sum.mmul(sum);
  return sum;
}

type Motion = (state: readonly number[], input: readonly number[], fraction: number) => number[];

/** [A B offset] of the exact step over `time`. */
function flowOver({ A, B, offset }: LinearSystem, time: number): Rows {
  const size = A.length + B[0].length + 1;
  const joint = Matrix.zeros(size, size).setSubMatrix(A, 0, 0).setSubMatrix(B, 0, A.length);
  offset?.forEach((entry, i) => joint.set(i, size - 1, entry));
  return exponential(joint.mul(time)).to2DArray().slice(0, A.length);
}

/** One exact step for each binary digit of the fraction, so that a bisection needs few exponentials. */
function linearMotion(system: LinearSystem, dt: number): Motion {
  const flows: Rows[] = [];
  return (start, input, fraction) => {
    let state = [...start];
    for (let digit = 0, part = 1, left = fraction; left > 0; digit++, part /= 2) {
      if (part > left) continue;
      const joint = state.concat(input, 1);
      state = (flows[digit] ??= flowOver(system, part * dt)).map((row) => dot(row, joint));
      left -= part;
    }
    return state;
  };
}

function rungeKuttaMotion({ dynamics, substeps = 1 }: NonlinearSystem, dt: number): Motion {
  return (start, input, fraction) => {
    let state = [...start];
    for (let left = fraction * substeps; left > 0; left--) {
      const step = (Math.min(1, left) * dt) / substeps;
      const first = dynamics(state, input);
      const second = dynamics(along(state, first, step / 2), input);
      const third = dynamics(along(state, second, step / 2), input);
      const fourth = dynamics(along(state, third, step), input);
      state = state.map((entry, i) => entry + (step * (first[i] + 2 * second[i] + 2 * third[i] + fourth[i])) / 6);
    }
    return state;
  };
}

/** The mean's motion, with the input held. */
export class Plant {
  private readonly motion: Motion;

  constructor(
    private readonly model: Pick<AnyModel, 'system' | 'dt'>,
    disturbance?: readonly number[],
  ) {
    const { system, dt } = model;
    const pushed = (rates: number[]): number[] => (disturbance ? along(rates, disturbance, 1) : rates);
    this.motion =
      'dynamics' in system
        ? rungeKuttaMotion({ ...system, dynamics: (state, input) => pushed(system.dynamics(state, input)) }, dt)
        : linearMotion({ ...system, offset: pushed(system.offset ?? system.A.map(() => 0)) }, dt);
  }

  /** The state after a `fraction` of a stage. */
  next(state: readonly number[], input: readonly number[], fraction: number = 1): number[] {
    return this.motion(state, input, fraction);
  }

  position(state: readonly number[]): number[] {
    return this.model.system.position.map((axis) => (typeof axis === 'number' ? state[axis] : dot(axis, state)));
  }

  /** The matrices of one stage of a linear model, for programs in other languages. */
  toJSON(): { A: Rows; B: Rows } | undefined {
    const { system, dt } = this.model;
    if ('dynamics' in system) return undefined;
    const flow = flowOver(system, dt);
    return { A: flow.map((row) => row.slice(0, flow.length)), B: flow.map((row) => row.slice(flow.length, -1)) };
  }
}
