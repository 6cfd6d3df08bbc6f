import { InputError } from '../../input/errors.js';
import { multiply } from '../../math/matrix.js';
import { copyRun, dot, norm, withRoom } from '../../math/vector.js';
import type { Layout, Path } from '../request/layout.js';
import type { Settings } from '../request/settings.js';
import { ClosedLoop } from './closed-loop.js';
import type { Rows } from './program.js';
import { RiccatiStep } from './riccati-step.js';

/** Derivatives by the corrections. Those outside `first` up to `end` are nothing. */
export interface JacobianRow {
  readonly values: Float64Array;
  first: number;
  end: number;
}

/** One stage's Jacobians: of the next state, and of the rates with which it arrives there. */
interface StageModel {
  readonly A: Float64Array;
  readonly B: Float64Array;
  readonly rateA: Float64Array;
  readonly rateB: Float64Array;
}

/**
 * How a path follows from its first state and its corrections w, in the linearized model, under the input
 * u = offset + gain x + scale w of the unconstrained optimum. The cost is then a constant plus the squared distance of w
 * from its best value, so the subproblems are as well conditioned for an unstable plant, or one in odd units, as for any.
 */
export class Prediction {
  /** The constant part of each entry. */
  readonly offsets: Path;
  /** K matrices of m x n. */
  readonly gains: Float64Array;
  private readonly scales: Float64Array;
  private readonly layout: Layout;
  private readonly models: StageModel[];
  private readonly riccati: RiccatiStep;
  /** Each entry as a sparse sum of earlier ones. Those that are given (the first state, corrections) have no terms. */
  private readonly starts: Int32Array;
  private sources = new Int32Array(0);
  private factors = new Float64Array(0);
  private termCount = 0;
  /** A linear model keeps each entry's row for good. A nonlinear one's would serve for one round. */
  private readonly closedLoop?: ClosedLoop;
  private readonly rows: (JacobianRow | undefined)[];
  private readonly reaches: Float64Array;
  private readonly scratch: Path;
  private readonly state: Float64Array;
  private readonly input: Float64Array;
  private readonly next: Float64Array;
  /** The one that a linear model's offsets have. */
  private readonly disturbance: Float64Array;

  constructor(private readonly settings: Settings) {
    const { horizon, stateCount: n, inputCount: m, rateCount, size, stride } = (this.layout = settings.layout);
    const zeros = (length: number): Float64Array => new Float64Array(length);
    this.models = Array.from({ length: horizon }, () => {
      return { A: zeros(n * n), B: zeros(n * m), rateA: zeros(rateCount * n), rateB: zeros(rateCount * m) };
    });
    [this.offsets, this.scratch, this.gains, this.scales] = [size, size, horizon * m * n, horizon * m * m].map(zeros);
    [this.state, this.next, this.disturbance, this.input] = [n, n, n, m].map(zeros);
    this.riccati = new RiccatiStep(n, m);
    if (!settings.dynamics.isLinear) this.closedLoop = new ClosedLoop(this.layout);
    this.starts = new Int32Array(size + 1);
    this.rows = new Array<undefined>(size).fill(undefined);
    this.reaches = zeros(stride).fill(NaN);
    if (settings.dynamics.isLinear && !this.linearize(this.scratch)) {
      const expected = 'a shorter one, a shorter planner.dt or a larger planner.cost.R';
      throw new InputError('planner.horizon', 'a horizon over which the cost outgrows the arithmetic', expected);
    }
  }

  /** Linearizes the model along a path, whose states need not follow from its inputs. False if it is undefined there. */
  linearize(base: Path): boolean {
    this.linearizeStages(base);
    this.solveLaws();
    this.writeTerms();
    let zero = 0;
    for (let i = 0; i < this.termCount; i++) zero += 0 * this.factors[i];
    return zero + 0 * dot(this.offsets, this.offsets) === 0;
  }

  /** Brings a linear model's offsets up to date with the request's disturbance. */
  followDisturbance(): void {
    const { disturbance } = this.settings.dynamics;
    let isSame = true;
    for (let i = 0; i < disturbance.length; i++) isSame &&= disturbance[i] === this.disturbance[i];
    if (isSame) return;
    this.disturbance.set(disturbance);
    this.linearizeStages(this.scratch.fill(0));
  }

  /** Sets the offsets so that, with no corrections, a state on `guide` gets that path's input. */
  aimAt(guide: Path, state: Float64Array): void {
    const { layout, offsets, starts, sources, factors } = this;
    const { inputCount } = layout;
    for (let i = 0; i < state.length; i++) offsets[i] = state[i];
    for (let stage = 0; stage < layout.horizon; stage++) {
      const corrections = layout.correction(stage);
      for (let i = 0, entry = corrections + inputCount; i < inputCount; i++, entry++) {
        let offset = guide[entry];
        for (let at = starts[entry]; at < starts[entry + 1] && sources[at] < corrections; at++) {
          offset -= factors[at] * guide[sources[at]];
        }
        offsets[entry] = offset;
        offsets[entry - inputCount] = 0;
      }
    }
  }

  /** The corrections are those in `offsets`. */
  rollOut(path: Path): void {
    const { offsets, starts, sources, factors } = this;
    for (let entry = 0, at = 0; entry < path.length; entry++) {
      let sum = offsets[entry];
      for (const end = starts[entry + 1]; at < end; at++) sum += factors[at] * path[sources[at]];
      path[entry] = sum;
    }
  }

  /** Turns derivatives by each entry on its own into derivatives that count its effect on all later ones. */
  pullBack(gradient: Path, first: number = 0, last: number = gradient.length - 1): void {
    const { starts, sources, factors } = this;
    for (let entry = last; entry >= first; entry--) {
      const slope = gradient[entry];
      if (slope === 0) continue;
      for (let at = starts[entry + 1] - 1, end = starts[entry]; at >= end; at--)
        gradient[sources[at]] += factors[at] * slope;
    }
  }

  /** The earlier entries that an entry is made of, each with its factor. */
  termsOf(entry: number): [source: number, factor: number][] {
    const { starts, sources, factors } = this;
    return Array.from({ length: starts[entry + 1] - starts[entry] }, (_, i) => {
      return [sources[starts[entry] + i], factors[starts[entry] + i]];
    });
  }

  /**
   * Writes into `sum`, whose values are zero, the derivatives by the corrections of the terms from `first` up to `end`.
   */
  differentiate({ columns, values: factors }: Rows, first: number, end: number, sum: JacobianRow): void {
    const { closedLoop, layout, scratch } = this;
    const { values: out } = sum;
    sum.first = out.length;
    sum.end = 0;
    if (!closedLoop) {
      for (let at = first; at < end; at++) {
        const factor = factors[at];
        const { values, first: from, end: until } = this.row(columns[at]);
        for (let i = from; i < until; i++) out[i] += factor * values[i];
        if (from < sum.first) sum.first = from;
        if (until > sum.end) sum.end = until;
      }
      return;
    }
    if (first === end) return;
    let lowest = columns[first];
    let highest = lowest;
    for (let at = first; at < end; at++) {
      scratch[columns[at]] += factors[at];
      lowest = Math.min(lowest, columns[at]);
      highest = Math.max(highest, columns[at]);
    }
    // Rates depend on the input of the stage before.
    const stage = Math.max(0, Math.floor(lowest / layout.stride) - Math.sign(layout.rateCount));
    this.pullBack(scratch, layout.position(stage), highest);
    closedLoop.pullBack(scratch, stage, out);
    sum.first = 0;
    sum.end = this.readCorrections(stage, highest, out);
    for (let entry = layout.state(stage); entry <= highest; entry++) scratch[entry] = 0;
  }

  /** How far a unit of correction can move an entry of this kind, once it has had time to act. */
  reach(entry: number): number {
    const kind = entry % this.layout.stride;
    if (Number.isNaN(this.reaches[kind])) this.reaches[kind] = this.computeReach(kind);
    return this.reaches[kind];
  }

  private linearizeStages(base: Path): void {
    const { layout, state, input, next, models } = this;
    const { dynamics } = this.settings;
    for (let stage = 0; stage < layout.horizon; stage++) {
      const { A, B, rateA, rateB } = models[stage];
      copyRun(state, 0, base, layout.state(stage), state.length);
      copyRun(input, 0, base, layout.input(stage), input.length);
      dynamics.linearize(stage, state, input, next, A, B);
      this.writeOffsets(layout.state(stage + 1), A, B);
      if (layout.rateCount === 0) continue;
      copyRun(state, 0, base, layout.state(stage + 1), state.length);
      dynamics.rates(stage, state, input, next, rateA, rateB);
      this.writeOffsets(layout.rates(stage + 1), rateA, rateB);
    }
  }

  /** Of `next`, as a function of `state` and `input`. */
  private writeOffsets(first: number, A: Float64Array, B: Float64Array): void {
    const { state, input, next, offsets } = this;
    for (let i = 0, a = 0, b = 0; i < next.length; i++) {
      let offset = next[i];
      for (let j = 0; j < state.length; j++) offset -= A[a++] * state[j];
      for (let j = 0; j < input.length; j++) offset -= B[b++] * input[j];
      offsets[first + i] = offset;
    }
  }

  /** The Riccati recursion, from the last stage back. For the 1-norm it only has to stabilize. */
  private solveLaws(): void {
    const { riccati, models, gains } = this;
    const { weights } = this.settings;
    const [Q, R, Qf] = [weights.Q, weights.R, weights.Qf].map((W) => (weights.norm === 1 ? multiply(W, W) : W).data);
    riccati.P.set(Qf);
    for (let stage = models.length - 1; stage >= 0; stage--) {
      riccati.run(models[stage].A, models[stage].B, Q, R);
      copyRun(gains, stage * riccati.gain.length, riccati.gain, 0, riccati.gain.length);
      riccati.writeWhitening(this.scales, stage * R.length);
      this.closedLoop?.set(stage, riccati.closed, models[stage].B, this.scales);
    }
  }

  private writeTerms(): void {
    const { layout, models, starts } = this;
    const { horizon, stateCount: n, inputCount: m, poseSize, rateCount } = layout;
    const pose = this.settings.pose.data;
    this.termCount = 0;
    for (let stage = 0, entry = 0; stage <= horizon; stage++) {
      const model = models[Math.max(stage - 1, 0)];
      const state = layout.state(stage);
      const lastInput = state - m;
      this.makeRoom((n + poseSize + rateCount + m) * (n + m));
      for (let i = 0; i < n; i++, starts[++entry] = this.termCount) {
        if (stage === 0) continue;
        this.addTerms(model.A, i * n, layout.state(stage - 1), n);
        this.addTerms(model.B, i * m, lastInput, m);
      }
      for (let i = 0; i < poseSize; i++, starts[++entry] = this.termCount) this.addTerms(pose, i * n, state, n);
      for (let i = 0; i < rateCount; i++, starts[++entry] = this.termCount) {
        if (stage === 0) continue;
        this.addTerms(model.rateB, i * m, lastInput, m);
        this.addTerms(model.rateA, i * n, state, n);
      }
      for (let i = 0; i < m; i++) starts[++entry] = this.termCount;
      for (let i = 0; i < m; i++, starts[++entry] = this.termCount) {
        if (stage === horizon) continue;
        this.addTerms(this.gains, (stage * m + i) * n, state, n);
        this.addTerms(this.scales, (stage * m + i) * m, layout.correction(stage), m);
      }
    }
  }

  private makeRoom(terms: number): void {
    if (this.termCount + terms <= this.factors.length) return;
    this.factors = withRoom(this.factors, this.termCount + terms);
    this.sources = withRoom(this.sources, this.factors.length);
  }

  private addTerms(matrix: Float64Array, from: number, source: number, count: number): void {
    const { sources, factors } = this;
    let at = this.termCount;
    for (let i = 0; i < count; i++) {
      const factor = matrix[from + i];
      if (factor === 0) continue;
      sources[at] = source + i;
      factors[at++] = factor;
    }
    this.termCount = at;
  }

  /** A nonlinear model may be unable to move an entry here and able to there, so its reach comes from the weights. */
  private computeReach(kind: number): number {
    const { layout } = this;
    const { horizon, stride, stateCount } = layout;
    const { dynamics, weights, pose } = this.settings;
    if (dynamics.isLinear) {
      return Math.max(
        ...[horizon >> 1, horizon - 1, horizon].map((stage) => norm(this.row(stage * stride + kind).values)),
      );
    }
    const ofWeight = (weight: number): number => (weight > 0 ? weight ** (-1 / weights.norm) : 1);
    if (kind < stateCount) return ofWeight(weights.Q.get(kind, kind));
    if (kind >= layout.input(0)) return ofWeight(weights.R.get(kind - layout.input(0), kind - layout.input(0)));
    if (kind >= layout.rates(0)) return this.reach(kind - layout.rates(0)) / dynamics.dt;
    return norm(Array.from({ length: stateCount }, (_, i) => pose.get(kind - stateCount, i) * this.reach(i)));
  }

  private row(entry: number): JacobianRow {
    return (this.rows[entry] ??= this.computeRow(entry));
  }

  /** Feedback makes an entry forget old corrections, so that a long horizon's rows are short. */
  private computeRow(entry: number): JacobianRow {
    const { layout, scratch } = this;
    const values = new Float64Array(layout.horizon * layout.inputCount);
    scratch.fill(0, 0, entry)[entry] = 1;
    this.pullBack(scratch, 0, entry);
    const end = this.readCorrections(0, entry, values);
    const forgotten = Number.EPSILON * norm(values);
    let first = 0;
    while (first < end && Math.abs(values[first]) <= forgotten) first++;
    return { values, first, end };
  }

  /** Copies the corrections in `scratch` that lie between a stage and an entry. Returns where they end in `out`. */
  private readCorrections(stage: number, entry: number, out: Float64Array): number {
    const { layout, scratch } = this;
    let end = stage * layout.inputCount;
    for (let at = layout.correction(stage); at < entry && end < out.length; at += layout.stride) {
      for (let i = 0; i < layout.inputCount; i++) out[end++] = scratch[at + i];
    }
    return end;
  }
}
