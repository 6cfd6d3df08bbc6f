import { type Matrix, fromNested, multiply, rowOf, tabulate, transpose } from '../../math/matrix.js';
import { addProduct, nonzeros } from '../../math/products.js';
import { factorCholesky, solveCholesky } from '../../math/small.js';
import { copyInto, dot, norm } from '../../math/vector.js';
import type { Dynamics } from '../dynamics.js';
import { LinearDynamics } from '../linear-dynamics.js';
import { LIFT_DAMPING, LIFT_TOLERANCE, MOST_LIFT_ROUNDS } from '../tuning.js';
import type { Structure } from './structure.js';

/** A step counts if the rates change as predicted, within this share. That keeps it on its branch of a tangent. */
const AGREEMENT = 0.5;
const SHORT_STEP = 1;
const SHORTEST_STEP = 2 ** -12;
/** What is left of a state that the position fixes is rounding. */
const NO_FREEDOM = 1e-9;

/** Finds the state and the input whose rates are nearest those wanted, with the position held, by Gauss-Newton. */
export class Trim {
  /** The state and then the input. The caller writes a start, and `solve` moves it. */
  readonly point: Float64Array;
  readonly wanted: Float64Array;
  private readonly state: Float64Array;
  private readonly input: Float64Array;
  /** The states whose rates count. */
  private readonly rows: Int32Array;
  /** The nonzeros of the matrix whose columns are the directions in which the point may move. */
  private readonly directions: Float64Array;
  private readonly damping: Float64Array;
  private readonly isConstant: boolean;
  private isFactored = false;
  private readonly rates: Float64Array;
  private readonly A: Float64Array;
  private readonly B: Float64Array;
  /** The counted rates' derivatives along the directions, by rows. */
  private readonly slopes: Float64Array;
  private readonly normal: Float64Array;
  private readonly step: Float64Array;
  private readonly start: Float64Array;
  private readonly errors: Float64Array;
  private readonly before: Float64Array;

  /** `free` projects a change of state onto those that keep the position. */
  constructor(
    private readonly dynamics: Dynamics,
    { depths, isGiven, slopes }: Structure,
    free: Matrix,
  ) {
    const { stateCount: n, inputCount: m } = dynamics;
    const rows = depths.flatMap((depth, i) => (depth < Infinity && !isGiven[i] ? [i] : []));
    const moves = tabulate(n + m, n + m, (i, j) => (i < n && j < n ? free.get(i, j) : Number(i === j)));
    const unknowns = [
      ...rows.filter((i) => free.get(i, i) > NO_FREEDOM),
      ...Array.from({ length: m }, (_, i) => n + i),
    ];
    const directions = fromNested(unknowns.map((i) => rowOf(moves, i)));
    const effects = multiply(
      tabulate(unknowns.length, n + m, (i, j) => Math.abs(directions.get(i, j))),
      transpose(slopes),
    );
    this.rows = Int32Array.from(rows);
    this.directions = nonzeros(transpose(directions));
    this.damping = Float64Array.from(unknowns, (_, i) => LIFT_DAMPING * norm(rowOf(effects, i)) ** 2);
    this.isConstant = dynamics instanceof LinearDynamics && dynamics.stages.length === 1;
    const buffer = (length: number): Float64Array => new Float64Array(length);
    [this.point, this.start, this.wanted, this.rates, this.A, this.B] = [n + m, n + m, n, n, n * n, n * m].map(buffer);
    [this.state, this.input] = [this.point.subarray(0, n), this.point.subarray(n)];
    const count = unknowns.length;
    [this.slopes, this.normal, this.step] = [rows.length * count, count * count, count].map(buffer);
    [this.errors, this.before] = [rows.length, rows.length].map(buffer);
  }

  /** Where the model is undefined at the start, the point stays as it is. */
  solve(stage: number): void {
    const { errors, wanted } = this;
    const enough = LIFT_TOLERANCE ** 2 * dot(wanted, wanted) + Number.EPSILON;
    this.measure(stage);
    for (let round = 0; round < MOST_LIFT_ROUNDS && dot(errors, errors) > enough; round++) {
      if (!this.isFactored) this.factor(stage);
      const promised = this.findStep();
      if (!(promised > enough && promised < Infinity)) return;
      if (this.dynamics.isLinear) return addProduct(this.directions, this.step, this.point);
      if (!this.search(stage, promised)) return;
    }
  }

  private measure(stage: number): void {
    const { rows, rates, errors, wanted } = this;
    this.dynamics.rates(stage, this.state, this.input, rates);
    for (let r = 0; r < rows.length; r++) errors[r] = rates[rows[r]] - wanted[rows[r]];
  }

  private factor(stage: number): void {
    const { rows, slopes, normal, directions, A, B } = this;
    const { stateCount: n, inputCount: m } = this.dynamics;
    const count = this.step.length;
    this.dynamics.rates(stage, this.state, this.input, this.rates, A, B);
    for (let i = 0; i < slopes.length; i++) slopes[i] = 0;
    for (let at = 0; at < directions.length; at += 3) {
      const moved = directions[at] | 0;
      for (let r = 0, to = directions[at + 1] | 0; r < rows.length; r++, to += count) {
        slopes[to] += directions[at + 2] * (moved < n ? A[rows[r] * n + moved] : B[rows[r] * m + moved - n]);
      }
    }
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = i === j ? this.damping[i] : 0;
        for (let at = 0; at < slopes.length; at += count) sum += slopes[at + i] * slopes[at + j];
        normal[i * count + j] = sum;
      }
    }
    factorCholesky(normal, count);
    this.isFactored = this.isConstant;
  }

  /** Returns the square of the change of rates that the step promises. */
  private findStep(): number {
    const { step, slopes, errors } = this;
    for (let i = 0; i < step.length; i++) {
      let sum = 0;
      for (let r = 0; r < errors.length; r++) sum -= slopes[r * step.length + i] * errors[r];
      step[i] = sum;
    }
    solveCholesky(this.normal, step);
    let square = 0;
    for (let r = 0; r < errors.length; r++) square += this.predicted(r) ** 2;
    return square;
  }

  private predicted(row: number): number {
    const { step, slopes } = this;
    let sum = 0;
    for (let i = 0; i < step.length; i++) sum += slopes[row * step.length + i] * step[i];
    return sum;
  }

  private search(stage: number, promised: number): boolean {
    copyInto(this.point, this.start);
    copyInto(this.errors, this.before);
    const length = norm(this.step);
    for (let share = 1; share >= SHORTEST_STEP; share /= 2) {
      // A long step may agree by chance, but not together with its half.
      const isPlausible = share * length < SHORT_STEP || this.agrees(stage, share / 2, promised);
      if (isPlausible && this.agrees(stage, share, promised)) return true;
    }
    copyInto(this.start, this.point);
    return false;
  }

  /** Takes a share of the step from the start. */
  private agrees(stage: number, share: number, promised: number): boolean {
    const { point, start, errors, before } = this;
    for (let i = 0; i < point.length; i++) point[i] = 0;
    addProduct(this.directions, this.step, point);
    for (let i = 0; i < point.length; i++) point[i] = start[i] + share * point[i];
    this.measure(stage);
    let miss = 0;
    for (let r = 0; r < errors.length; r++) miss += (errors[r] - before[r] - share * this.predicted(r)) ** 2;
    return miss <= (AGREEMENT * share) ** 2 * promised;
  }
}
