import { describe } from '../../input/errors.js';
import { wrapAngle } from '../../math/angle.js';
import type { Matrix } from '../../math/matrix.js';
import { copyInto } from '../../math/vector.js';
import type { Dynamics } from '../dynamics.js';
import type { Parameters } from '../parameters.js';
import { BOW_PADDING } from '../tuning.js';
import { FunctionMap, describeThrow } from './function-map.js';
import { Integrator } from './integrator.js';
import type { StateMap } from './state-map.js';

export interface NonlinearModel extends Required<
  Pick<Dynamics, 'stateNames' | 'inputNames' | 'position' | 'angles' | 'noise' | 'isDiscrete'>
> {
  /** The rates, or a discrete model's next state. */
  readonly map: StateMap;
  readonly parameters: Parameters;
  readonly substeps: number;
}

/** A model in formulas or functions. Its path within a stage is the one that its Runge-Kutta steps give. */
export class NonlinearDynamics implements Dynamics {
  readonly stateCount: number;
  readonly inputCount: number;
  readonly dimension: number;
  readonly position: Matrix;
  readonly angles: readonly number[];
  readonly stateNames: readonly string[];
  readonly inputNames: readonly string[];
  readonly noise: Matrix;
  readonly isLinear = false;
  readonly isDiscrete: boolean;
  readonly disturbance: Float64Array;
  /** Absent for a discrete model. */
  private readonly integrator?: Integrator;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly least: Float64Array;
  private readonly unusedA: Float64Array;
  private readonly unusedB: Float64Array;

  constructor(
    private readonly model: NonlinearModel,
    readonly dt: number,
  ) {
    const n = (this.stateCount = model.stateNames.length);
    const m = (this.inputCount = model.inputNames.length);
    this.dimension = model.position.shape[0];
    this.position = model.position;
    this.angles = model.angles;
    this.stateNames = model.stateNames;
    this.inputNames = model.inputNames;
    this.noise = model.noise;
    this.isDiscrete = model.isDiscrete;
    this.integrator = model.isDiscrete ? undefined : new Integrator(model.map, n, m, dt);
    this.disturbance = this.integrator?.disturbance ?? new Float64Array(n);
    [this.first, this.second, this.least] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
    [this.unusedA, this.unusedB] = [new Float64Array(n * n), new Float64Array(n * m)];
  }

  advance(_stage: number, state: Float64Array, input: Float64Array, next: Float64Array, share: number = 1): void {
    const { map, substeps } = this.model;
    if (this.integrator) return this.integrator.advance(substeps, share, state, input, next);
    map.evaluate(state, input, next);
    this.blend(state, 1 - share, share, next);
  }

  linearize(
    _stage: number,
    state: Float64Array,
    input: Float64Array,
    next: Float64Array,
    A: Float64Array,
    B: Float64Array,
    share: number = 1,
  ): void {
    const { map, substeps } = this.model;
    if (this.integrator) return this.integrator.linearize(substeps, share, state, input, next, A, B);
    map.linearize(state, input, next, A, B);
    this.blend(state, 1 - share, share, next, A, B);
  }

  rates(
    _stage: number,
    state: Float64Array,
    input: Float64Array,
    rates: Float64Array,
    A?: Float64Array,
    B?: Float64Array,
  ): void {
    const { map } = this.model;
    if (A || B) map.linearize(state, input, rates, A ?? this.unusedA, B ?? this.unusedB);
    else map.evaluate(state, input, rates);
    if (this.isDiscrete) return this.blend(state, -1 / this.dt, 1 / this.dt, rates, A, B);
    for (let i = 0; i < rates.length; i++) rates[i] += this.disturbance[i];
  }

  /**
   * At a share t of the span, the state is off its chord by 4 t (1 - t) times an average of its acceleration, scaled.
   * That average varies slowly, and is read at both ends, from the rates, and at every half step between them.
   * What it may do in between is allowed for by its range.
   */
  bows(
    stage: number,
    state: Float64Array,
    input: Float64Array,
    next: Float64Array,
    share: number,
    bows: Float64Array,
  ): void {
    const { integrator, first, second, least, stateCount: n } = this;
    if (!integrator) return void bows.fill(0);
    const span = share * this.dt;
    this.rates(stage, state, input, first);
    this.rates(stage, next, input, second);
    for (let i = 0; i < n; i++) {
      const chord = next[i] - state[i];
      const atStart = (span * first[i] - chord) / 4;
      const atEnd = (chord - span * second[i]) / 4;
      least[i] = Math.min(atStart, atEnd);
      bows[i] = Math.max(atStart, atEnd);
    }
    const count = 2 * this.model.substeps;
    for (let node = 1; node < count; node++) {
      const t = node / count;
      integrator.advance(1, share / count, node === 1 ? state : first, input, second);
      copyInto(second, first);
      for (let i = 0; i < n; i++) {
        const here = (second[i] - state[i] - t * (next[i] - state[i])) / (4 * t * (1 - t));
        least[i] = Math.min(least[i], here);
        bows[i] = Math.max(bows[i], here);
      }
    }
    for (let i = 0; i < n; i++) bows[i] = BOW_PADDING * Math.max(bows[i], -least[i]) + (bows[i] - least[i]) / count;
  }

  setParameters(parameters: unknown, field: string): void {
    this.model.parameters.set(parameters, field);
  }

  faultAt(state: Float64Array, input: Float64Array): string | undefined {
    const { first: values } = this;
    const { map } = this.model;
    map.evaluate(state, input, values);
    if (map instanceof FunctionMap && map.failure) return describeThrow(map.failure.error);
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) return `a model that gives ${values[i]} for ${describe(this.stateNames[i])}`;
    }
    return undefined;
  }

  /** Turns a discrete model's value into `kept` times the state plus `taken` times the disturbed next state. */
  private blend(
    state: Float64Array,
    kept: number,
    taken: number,
    value: Float64Array,
    A?: Float64Array,
    B?: Float64Array,
  ): void {
    const { stateCount: n, disturbance, dt, angles } = this;
    // The model may wrap its angles, but a path through the stages must not jump.
    for (const i of angles) value[i] = state[i] + wrapAngle(value[i] - state[i]);
    for (let i = 0; i < n; i++) value[i] = kept * state[i] + taken * (value[i] + dt * disturbance[i]);
    if (A) for (let i = 0; i < n * n; i++) A[i] = taken * A[i] + (i % (n + 1) === 0 ? kept : 0);
    if (B) for (let i = 0; i < n * this.inputCount; i++) B[i] *= taken;
  }
}
