import { spectralRadius } from '../math/decompose.js';
import * as mat from '../math/matrix.js';
import type { Matrix } from '../math/matrix.js';
import { addProduct, nonzeros } from '../math/products.js';
import { holdInput } from './discretize.js';
import type { Dynamics } from './dynamics.js';
import { Parameters } from './parameters.js';
import { BOW_PADDING } from './tuning.js';

/** dx = A x + B u + offset, or for a discrete model, x+ = the same. */
export interface AffineStage {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly offset: Float64Array;
}

export interface LinearModel extends Pick<Dynamics, 'position' | 'noise' | 'angles' | 'isDiscrete'> {
  /** One for all stages, or one for each. */
  readonly stages: readonly AffineStage[];
}

/** The bow is the largest over a grid of instants: at least this many, and this many for each radian of a mode. */
const INSTANTS = 16;
const INSTANTS_PER_RADIAN = 4;
const MOST_INSTANTS = 4096;
/** Shares whose flows are kept. Bisection asks for few. */
const MOST_FLOWS_KEPT = 512;

const NO_PARAMETERS = new Parameters();

/** Over some time, next = A x + B u + drift (a constant rate). */
interface Flow {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly drift: Matrix;
  /** The nonzeros of the three. A controller takes this step at every sample. */
  readonly byState: Float64Array;
  readonly byInput: Float64Array;
  readonly byRate: Float64Array;
  /** The nonzeros of the matrix that takes the sizes of the first rates to the bows. */
  bows?: Float64Array;
}

function flowOf(A: Matrix, B: Matrix, drift: Matrix): Flow {
  return { A, B, drift, byState: nonzeros(A), byInput: nonzeros(B), byRate: nonzeros(drift) };
}

/** One stage's model in terms of its rates, and its exact flows. */
class Flows {
  readonly rates: AffineStage;
  readonly byState: Float64Array;
  readonly byInput: Float64Array;
  /** The same without their signs. */
  readonly stateGains: Float64Array;
  readonly inputGains: Float64Array;
  private readonly whole: Flow;
  private readonly parts = new Map<number, Flow>();

  constructor(
    private readonly given: AffineStage,
    private readonly dt: number,
    private readonly isDiscrete: boolean,
  ) {
    const { A, B, offset } = given;
    this.rates = !isDiscrete
      ? given
      : {
          A: mat.scale(mat.subtract(A, mat.identity(offset.length)), 1 / dt),
          B: mat.scale(B, 1 / dt),
          offset: offset.map((entry) => entry / dt),
        };
    this.byState = nonzeros(this.rates.A);
    this.byInput = nonzeros(this.rates.B);
    [this.stateGains, this.inputGains] = [this.byState, this.byInput].map((terms) => terms.map(Math.abs));
    this.whole = this.compute(1);
  }

  over(share: number): Flow {
    if (share === 1) return this.whole;
    if (this.parts.size === MOST_FLOWS_KEPT) this.parts.clear();
    if (!this.parts.has(share)) this.parts.set(share, this.compute(share));
    return this.parts.get(share) as Flow;
  }

  /** The state leaves its chord by (drift(t) - drift(end) t / end) times its first rate. */
  bowsOver(share: number): Float64Array {
    const flow = this.over(share);
    if (flow.bows) return flow.bows;
    const radians = spectralRadius(this.rates.A) * share * this.dt;
    const count = Math.min(MOST_INSTANTS, INSTANTS + Math.ceil(INSTANTS_PER_RADIAN * radians));
    const tick = this.compute(share / count);
    const largest = mat.scale(flow.drift, 0);
    for (let instant = 1, drift = tick.drift; instant < count; instant++) {
      drift.data.forEach((entry, at) => {
        const straight = (flow.drift.data[at] * instant) / count;
        const isRounding = Math.abs(entry - straight) <= count * Number.EPSILON * Math.abs(straight);
        if (!isRounding) largest.data[at] = Math.max(largest.data[at], BOW_PADDING * Math.abs(entry - straight));
      });
      drift = mat.add(tick.drift, mat.multiply(tick.A, drift));
    }
    return (flow.bows = nonzeros(largest));
  }

  private compute(share: number): Flow {
    const { A, B } = this.given;
    const unit = mat.identity(A.shape[0]);
    const period = share * this.dt;
    if (this.isDiscrete) {
      const part = mat.add(mat.scale(unit, 1 - share), mat.scale(A, share));
      return flowOf(part, mat.scale(B, share), mat.scale(unit, period));
    }
    return flowOf(...holdInput(A, B, period), holdInput(A, unit, period)[1]);
  }
}

/** A model whose Jacobians are constants. Its flows are exact. */
export class LinearDynamics implements Dynamics {
  readonly stateCount: number;
  readonly inputCount: number;
  readonly dimension: number;
  readonly position: Matrix;
  readonly angles: readonly number[];
  readonly noise: Matrix;
  readonly isLinear = true;
  readonly isDiscrete: boolean;
  readonly disturbance: Float64Array;
  /** As they were given. */
  readonly stages: readonly AffineStage[];
  private readonly flows: Flows[];
  private readonly rate: Float64Array;
  /** One stage's bows. */
  private readonly own: Float64Array;

  constructor(
    model: LinearModel,
    readonly dt: number,
  ) {
    [this.stateCount, this.inputCount] = model.stages[0].B.shape;
    this.dimension = model.position.shape[0];
    this.position = model.position;
    this.angles = model.angles;
    this.noise = model.noise;
    this.isDiscrete = model.isDiscrete;
    this.stages = model.stages;
    this.disturbance = new Float64Array(this.stateCount);
    [this.rate, this.own] = [0, 1].map(() => new Float64Array(this.stateCount));
    this.flows = model.stages.map((stage) => new Flows(stage, dt, model.isDiscrete));
  }

  advance(stage: number, state: Float64Array, input: Float64Array, next: Float64Array, share: number = 1): void {
    const flows = this.flowsAt(stage);
    const { byState, byInput, byRate } = flows.over(share);
    const { disturbance, rate } = this;
    const { offset } = flows.rates;
    let isPushed = false;
    for (let i = 0; i < next.length; i++) {
      next[i] = 0;
      rate[i] = offset[i] + disturbance[i];
      if (rate[i] !== 0) isPushed = true;
    }
    addProduct(byState, state, next);
    addProduct(byInput, input, next);
    if (isPushed) addProduct(byRate, rate, next);
  }

  linearize(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    next: Float64Array,
    A: Float64Array,
    B: Float64Array,
    share: number = 1,
  ): void {
    const flow = this.flowsAt(stage).over(share);
    A.set(flow.A.data);
    B.set(flow.B.data);
    this.advance(stage, state, input, next, share);
  }

  rates(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    rates: Float64Array,
    A?: Float64Array,
    B?: Float64Array,
  ): void {
    const flows = this.flowsAt(stage);
    addProduct(flows.byState, state, this.constantRate(flows, rates));
    addProduct(flows.byInput, input, rates);
    A?.set(flows.rates.A.data);
    B?.set(flows.rates.B.data);
  }

  bows(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    _next: Float64Array,
    share: number,
    bows: Float64Array,
  ): void {
    const { rate } = this;
    for (let i = 0; i < bows.length; i++) bows[i] = 0;
    if (this.isDiscrete) return;
    this.rates(stage, state, input, rate);
    for (let i = 0; i < rate.length; i++) rate[i] = Math.abs(rate[i]);
    addProduct(this.flowsAt(stage).bowsOver(share), rate, bows);
  }

  largestBows(stateSizes: Float64Array, inputSizes: Float64Array, bows: Float64Array): void {
    const { rate } = this;
    for (let i = 0; i < bows.length; i++) bows[i] = 0;
    for (let stage = 0; !this.isDiscrete && stage < this.flows.length; stage++) {
      const flows = this.flows[stage];
      this.constantRate(flows, rate);
      for (let i = 0; i < rate.length; i++) rate[i] = Math.abs(rate[i]);
      addProduct(flows.stateGains, stateSizes, rate);
      addProduct(flows.inputGains, inputSizes, rate);
      addProduct(flows.bowsOver(1), rate, this.own.fill(0));
      for (let i = 0; i < bows.length; i++) bows[i] = Math.max(bows[i], this.own[i]);
    }
  }

  setParameters(parameters: unknown, field: string): void {
    NO_PARAMETERS.check(parameters, field);
  }

  /** The last stage's model goes on for good. */
  private flowsAt(stage: number): Flows {
    return this.flows[stage < this.flows.length ? stage : this.flows.length - 1];
  }

  private constantRate({ rates: { offset } }: Flows, result: Float64Array): Float64Array {
    for (let i = 0; i < result.length; i++) result[i] = offset[i] + this.disturbance[i];
    return result;
  }
}
