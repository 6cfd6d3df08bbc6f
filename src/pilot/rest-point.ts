import { NormalEquations, columnSquares } from '../control/normal-equations.js';
import { REDUNDANT_SLOPE, WEAK_SLOPE } from '../control/tuning.js';
import { pseudoInverse } from '../math/decompose.js';
import { type Matrix, fromNested, identity, multiply, subtract, tabulate, toNested } from '../math/matrix.js';
import { addProduct, nonzeros } from '../math/products.js';
import { copyRun } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import { findStructure } from '../model/lift/structure.js';
import { REST_STEPS } from './tuning.js';

const ROUNDING = 1e-12;

/** Projects a change of state and input onto those that keep the position, and constants such as gravity. */
function freeDirections({ position, stateCount: n, inputCount: m }: Dynamics, isGiven: readonly boolean[]): Matrix {
  const fixed = fromNested([...toNested(position), ...toNested(identity(n)).filter((_, i) => isGiven[i])]);
  const free = subtract(identity(n), multiply(pseudoInverse(fixed), fixed));
  return tabulate(n + m, n + m, (i, j) => {
    const entry = i < n && j < n ? free.get(i, j) : Number(i === j);
    return Math.abs(entry) > ROUNDING ? entry : 0;
  });
}

/**
 * Finds a state and an input near given ones, at the same position, at which a model has given rates. Every state
 * counts, and what the model can hardly do there, such as moving a parked car sideways, is left undone.
 */
export class RestPoint {
  /** The search starts from these and leaves its result in them. */
  readonly state: Float64Array;
  readonly input: Float64Array;
  /** The two together. */
  private readonly point: Float64Array;
  private readonly A: Float64Array;
  private readonly B: Float64Array;
  private readonly free: Float64Array;
  private readonly equations: NormalEquations;
  private readonly residual: Float64Array;
  private readonly change: Float64Array;
  private isFactored = false;

  constructor(private readonly model: Dynamics) {
    const { stateCount: n, inputCount: m } = model;
    const { isGiven, slopes } = findStructure(model);
    const share = model.isLinear ? REDUNDANT_SLOPE : WEAK_SLOPE;
    const damping = columnSquares(slopes).map((square) => share ** 2 * square);
    this.point = new Float64Array(n + m);
    this.state = this.point.subarray(0, n);
    this.input = this.point.subarray(n);
    this.A = new Float64Array(n * n);
    this.B = new Float64Array(n * m);
    this.free = nonzeros(freeDirections(model, isGiven));
    this.equations = new NormalEquations(new Float64Array(n * (n + m)), damping);
    this.residual = new Float64Array(n);
    this.change = new Float64Array(n + m);
  }

  /** The model's own `disturbance` counts among its rates. It does not allocate. */
  seek(rates: Float64Array): void {
    const { model, state, input, residual, change } = this;
    for (let step = 0; step < REST_STEPS; step++) {
      if (this.isFactored) model.rates(0, state, input, residual);
      else this.linearize();
      for (let i = 0; i < residual.length; i++) residual[i] = rates[i] - residual[i];
      this.equations.solve(residual, change);
      addProduct(this.free, change, this.point);
    }
  }

  private linearize(): void {
    const { model, A, B, free, equations } = this;
    const { stateCount: n, inputCount: m } = model;
    const slopes = equations.slopes.fill(0);
    model.rates(0, this.state, this.input, this.residual, A, B);
    for (let i = 0, row = 0; i < n; i++, row += n + m) {
      for (let at = 0; at < free.length && free[at] < n; at += 3) {
        slopes[row + (free[at + 1] | 0)] += A[i * n + (free[at] | 0)] * free[at + 2];
      }
      copyRun(slopes, row + n, B, i * m, m);
    }
    equations.update(false);
    this.isFactored = model.isLinear;
  }
}
