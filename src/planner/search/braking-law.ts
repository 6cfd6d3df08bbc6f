import { type Matrix, add, congruence, identity, scale, transpose } from '../../math/matrix.js';
import { addProduct, nonzeros } from '../../math/products.js';
import { copyRun, dot, norm } from '../../math/vector.js';
import type { PlanningProblem } from '../problem/problem.js';
import { RiccatiStep } from '../problem/riccati-step.js';
import { boundEntries } from '../problem/rollout.js';
import { OTHER_RATES, SETTLING_STEPS } from './tuning.js';

/**
 * Brings any model to rest, wherever that is. With the input held, the rates r move on as r+ = A (r + B du), so an LQ law
 * on them gives the change of input. It needs no rest point, and holds against gravity or a wind by itself.
 */
export class BrakingLaw {
  readonly state: Float64Array;
  readonly input: Float64Array;
  /** How often the position has turned back since the start. */
  reversals = 0;
  private readonly previous: Float64Array;
  private readonly rates: Float64Array;
  private readonly next: Float64Array;
  private readonly moved: Float64Array;
  private readonly movedBefore: Float64Array;
  private readonly positionTerms: Float64Array;
  private readonly A: Float64Array;
  private readonly B: Float64Array;
  private readonly rateA: Float64Array;
  private readonly rateB: Float64Array;
  private readonly weight: Matrix;
  private readonly riccati: RiccatiStep;
  private hasGain = false;
  private readonly hasRateLimit: boolean;
  private hasPrevious = false;

  /**
   * `firmness` weighs the speed against the change of input. Where the inputs saturate, a law that `isStraight` keeps
   * their direction, and so the robot on its line. Any other stops each axis as soon as it can.
   */
  constructor(
    private readonly problem: Pick<PlanningProblem, 'layout' | 'settings' | 'limits' | 'scene'>,
    firmness: number,
    private readonly isStraight: boolean,
  ) {
    const { stateCount: n, inputCount: m, dimension, poseSize } = problem.layout;
    const { dynamics, pose, weights } = problem.settings;
    const zeros = (length: number): Float64Array => new Float64Array(length);
    [this.state, this.rates, this.next, this.input, this.previous] = [n, n, n, m, m].map(zeros);
    [this.moved, this.movedBefore] = [dimension, dimension].map(zeros);
    [this.A, this.rateA, this.B, this.rateB] = [n * n, n * n, n * m, n * m].map(zeros);
    this.positionTerms = nonzeros(dynamics.position);
    const ofPose = congruence(transpose(pose), scale(identity(poseSize), problem.limits.positionReach ** -2));
    this.weight = scale(add(ofPose, scale(weights.Q, OTHER_RATES)), firmness * dynamics.dt ** 2);
    this.riccati = new RiccatiStep(n, m);
    this.hasRateLimit = problem.limits.inputs.largestChange.some(Number.isFinite);
  }

  /** From `path[at...]`, after the input `previous` if that is known. Only a straight law lets go of it, as of a wheel. */
  start(path: Float64Array, at: number, previous: Float64Array | undefined): void {
    const { layout, scene } = this.problem;
    copyRun(this.state, 0, path, at, this.state.length);
    if (previous) this.previous.set(previous);
    if (previous && !this.isStraight) this.input.set(previous);
    else copyRun(this.input, 0, scene.target, layout.input(layout.horizon - 1), layout.inputCount);
    this.hasPrevious = previous !== undefined;
    this.moved.fill(0);
    this.reversals = 0;
    this.hasGain &&= this.problem.settings.dynamics.isLinear;
  }

  /** Chooses `input`, moves `state` on by a stage, and returns how far the position moved. */
  step(stage: number): number {
    const { state, input, previous, rates, next, moved, movedBefore } = this;
    const { settings, limits } = this.problem;
    const { dynamics } = settings;
    if (dynamics.isLinear && this.hasGain) dynamics.rates(stage, state, input, rates);
    else this.updateGain(stage);
    const { gain } = this.riccati;
    for (let i = 0, at = 0; i < input.length; i++)
      for (let j = 0; j < rates.length; j++) input[i] += gain[at++] * rates[j];
    if (this.isStraight) this.shorten();
    if (this.isStraight && this.hasRateLimit && this.hasPrevious) this.shortenChange();
    limits.inputs.admit(input, this.hasPrevious ? previous : undefined);
    copyRun(previous, 0, input, 0, input.length);
    this.hasPrevious = true;
    dynamics.advance(stage, state, input, next);
    boundEntries(next);
    for (let i = 0; i < next.length; i++) {
      rates[i] = next[i] - state[i];
      state[i] = next[i];
    }
    copyRun(movedBefore, 0, moved, 0, moved.length);
    for (let i = 0; i < moved.length; i++) moved[i] = 0;
    addProduct(this.positionTerms, rates, moved);
    if (dot(moved, movedBefore) < 0) this.reversals++;
    return norm(moved);
  }

  /** Scales the input into its box, towards the one that the reference ends with. */
  private shorten(): void {
    const { input } = this;
    const { layout, scene, limits } = this.problem;
    const { min, max } = limits.inputs.set;
    const at = layout.input(layout.horizon - 1);
    let share = 1;
    for (let i = 0; i < input.length; i++) {
      const held = scene.target[at + i];
      const bound = Math.min(Math.max(input[i], min[i]), max[i]);
      if (bound !== input[i] && held > min[i] && held < max[i])
        share = Math.min(share, (bound - held) / (input[i] - held));
    }
    for (let i = 0; i < input.length; i++) input[i] += (1 - share) * (scene.target[at + i] - input[i]);
  }

  /** Scales the whole change of input into the rate limit. To clip each entry would push the robot off its line. */
  private shortenChange(): void {
    const { input, previous } = this;
    const { inputs } = this.problem.limits;
    inputs.admit(input);
    let share = 1;
    for (let i = 0; i < input.length; i++) {
      const [change, most] = [Math.abs(input[i] - previous[i]), inputs.largestChange[i]];
      if (change > most && most > 0) share = Math.min(share, most / change);
    }
    for (let i = 0; i < input.length; i++) input[i] += (1 - share) * (previous[i] - input[i]);
  }

  /** A nonlinear model's gain follows the state, by one step of the recursion a stage. */
  private updateGain(stage: number): void {
    const { state, input, A, B, rateA, rateB, riccati, weight } = this;
    const { dynamics, weights } = this.problem.settings;
    const { length: n } = state;
    const { length: m } = input;
    dynamics.linearize(stage, state, input, this.next, A, B);
    dynamics.rates(stage, state, input, this.rates, rateA, rateB);
    for (let at = 0; at < B.length; at++) {
      B[at] = 0;
      for (let k = 0, row = Math.floor(at / m) * n; k < n; k++) B[at] += A[row + k] * rateB[k * m + (at % m)];
    }
    if (!this.hasGain) riccati.P.set(weight.data);
    for (let left = this.hasGain ? 1 : SETTLING_STEPS; left > 0; left--) riccati.run(A, B, weight.data, weights.R.data);
    this.hasGain = true;
  }
}
