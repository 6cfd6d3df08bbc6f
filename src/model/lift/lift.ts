import { wrapAngle } from '../../math/angle.js';
import { pseudoInverse } from '../../math/decompose.js';
import { identity, multiply, subtract, tabulate } from '../../math/matrix.js';
import { addProduct, nonzeros } from '../../math/products.js';
import { copyRun, withRoom } from '../../math/vector.js';
import type { Dynamics } from '../dynamics.js';
import { MOST_LIFT_PASSES, STANDSTILL } from '../tuning.js';
import { type Heading, type Structure, findHeading, findStructure } from './structure.js';
import { Trim } from './trim.js';

/**
 * Inverts a model along positions. The first pass trims each stage for steady motion at the positions' velocity. Each
 * later one trims it for the rates that the states of the pass before have along the path, and so finds the states one
 * integration further from the position. For a flat model that ends at the path's own states and inputs.
 */
class Lift {
  private readonly structure: Structure;
  private readonly heading?: Heading;
  /** One that may turn a vehicle, one that keeps its heading, and the one in use. */
  private readonly trims: Trim[];
  private trim: Trim;
  private readonly passes: number;
  /** The nonzeros of the position's matrix, and of its inverse. */
  private readonly toPosition: Float64Array;
  private readonly toState: Float64Array;
  private readonly miss: Float64Array;
  private readonly firstRates: Float64Array;
  /** Each stage's state and input, of this pass and of the one before. */
  private points: Float64Array = new Float64Array(0);
  private earlier: Float64Array = new Float64Array(0);
  private last = 0;

  constructor(private readonly dynamics: Dynamics) {
    const { position, stateCount } = dynamics;
    const inverse = pseudoInverse(position);
    this.structure = findStructure(dynamics);
    this.heading = findHeading(dynamics);
    const free = subtract(identity(stateCount), multiply(inverse, position));
    const held = tabulate(stateCount, stateCount, (i, j) => (i === this.heading?.index ? 0 : free.get(i, j)));
    this.trims = (this.heading ? [free, held] : [free]).map((moves) => new Trim(dynamics, this.structure, moves));
    this.trim = this.trims[0];
    this.passes = Math.min(MOST_LIFT_PASSES, 1 + Math.max(...this.structure.depths.filter(Number.isFinite)));
    [this.toPosition, this.toState] = [nonzeros(position), nonzeros(inverse)];
    [this.miss, this.firstRates] = [new Float64Array(dynamics.dimension), new Float64Array(stateCount)];
  }

  run(
    positions: Float64Array,
    state: Float64Array,
    states: Float64Array,
    inputs: Float64Array,
    facings?: Float64Array,
  ): void {
    const { stateCount: n, inputCount: m, dimension, isDiscrete } = this.dynamics;
    const width = n + m;
    const last = (this.last = positions.length / dimension - 1);
    this.points = withRoom(this.points, (last + 1) * width);
    this.earlier = withRoom(this.earlier, (last + 1) * width);
    this.trim = this.trims[facings && this.heading ? 1 : 0];
    this.trimSteady(positions, state, facings);
    for (let pass = 1; pass < this.passes; pass++) this.refine();
    const { points } = this;
    for (let stage = 0; stage <= last; stage++) {
      copyRun(states, stage * n, points, stage * width, n);
      // An input is held over its stage, so it takes the value of the stage's middle.
      for (let i = 0, at = stage * width + n; stage < last && i < m; i++, at++) {
        inputs[stage * m + i] = isDiscrete ? points[at] : (points[at] + points[at + width]) / 2;
      }
    }
  }

  private trimSteady(positions: Float64Array, state: Float64Array, facings?: Float64Array): void {
    const { dynamics, trim, miss, firstRates, heading } = this;
    const { point, wanted } = trim;
    const { stateCount: n, dimension, dt } = dynamics;
    const { depths, isGiven } = this.structure;
    for (let i = 0; i < point.length; i++) point[i] = i < n && depths[i] < Infinity ? state[i] : 0;
    dynamics.rates(0, state, point.subarray(n), firstRates);
    let course = facings?.[0] ?? NaN;
    for (let stage = 0; heading && stage <= this.last && Number.isNaN(course); stage++)
      course = this.course(positions, stage);
    if (heading && !Number.isNaN(course)) {
      point[heading.index] += wrapAngle(heading.sign * (course - heading.offset) - point[heading.index]);
    }
    for (let stage = 0; stage <= this.last; stage++) {
      for (let i = 0; i < n; i++) if (isGiven[i]) point[i] = state[i] + stage * dt * (firstRates[i] || 0);
      for (let axis = 0; axis < dimension; axis++) miss[axis] = -positions[stage * dimension + axis];
      addProduct(this.toPosition, point, miss);
      for (let axis = 0; axis < dimension; axis++) miss[axis] = -miss[axis];
      addProduct(this.toState, miss, point);
      const turn = heading ? wrapAngle((facings?.[stage] ?? this.course(positions, stage)) - course) : NaN;
      if (heading && !Number.isNaN(turn)) {
        point[heading.index] += heading.sign * turn;
        course += turn;
      }
      for (let axis = 0; axis < dimension; axis++) miss[axis] = this.rate(positions, axis, dimension, stage);
      for (let i = 0; i < n; i++) wanted[i] = 0;
      addProduct(this.toState, miss, wanted);
      trim.solve(stage);
      copyRun(this.points, stage * point.length, point, 0, point.length);
    }
  }

  private refine(): void {
    const { trim, points: earlier, earlier: points } = this;
    const { point, wanted } = trim;
    this.points = points;
    this.earlier = earlier;
    for (let stage = 0; stage <= this.last; stage++) {
      copyRun(point, 0, earlier, stage * point.length, point.length);
      for (let i = 0; i < wanted.length; i++) wanted[i] = this.rate(earlier, i, point.length, stage);
      trim.solve(stage);
      copyRun(points, stage * point.length, point, 0, point.length);
    }
  }

  /** The direction of travel about a stage. NaN at a standstill. */
  private course(positions: Float64Array, stage: number): number {
    const { dimension, dt, isDiscrete } = this.dynamics;
    const to = Math.min(stage + 1, this.last) * dimension;
    const from = Math.max(isDiscrete ? to - dimension : (stage - 1) * dimension, 0);
    const x = positions[to] - positions[from];
    const y = positions[to + 1] - positions[from + 1];
    return Math.abs(x) + Math.abs(y) > STANDSTILL * dt ? Math.atan2(y, x) : NaN;
  }

  /** The rate of a series at a stage, or for a discrete model over the stage. Exact for a parabola. */
  private rate(series: Float64Array, first: number, stride: number, stage: number): number {
    const { last } = this;
    const { dt, isDiscrete } = this.dynamics;
    if (last < 2) return (series[first + last * stride] - series[first]) / dt;
    const middle = Math.min(Math.max(stage, 1), last - 1);
    const at = first + middle * stride;
    const before = series[at] - series[at - stride];
    const after = series[at + stride] - series[at];
    return (before + (stage - middle + (isDiscrete ? 1 : 0.5)) * (after - before)) / dt;
  }
}

const lifts = new WeakMap<Dynamics, Lift>();

/**
 * Writes the K + 1 states and K inputs with which a model follows K + 1 positions, `dt` apart; each list is flat.
 * A vehicle faces the way it goes, or as `facings` says, so it may reverse or turn on the spot.
 * What the positions leave open, such as the heading at rest or a constant, is taken
 * from `state`, the measured one. The model's present parameters and disturbance count, and limits do not.
 */
export function liftPositions(
  dynamics: Dynamics,
  positions: Float64Array,
  state: Float64Array,
  states: Float64Array,
  inputs: Float64Array,
  facings?: Float64Array,
): void {
  let lift = lifts.get(dynamics);
  if (!lift) lifts.set(dynamics, (lift = new Lift(dynamics)));
  lift.run(positions, state, states, inputs, facings);
}
