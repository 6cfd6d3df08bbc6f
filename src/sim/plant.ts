import { addApplied, applyInto } from '../math/products.js';
import type { RandomStream } from '../math/random.js';
import { copyRun, dot, norm } from '../math/vector.js';
import type { Dynamics } from '../model/dynamics.js';
import type { Uncertainty } from './uncertainty.js';

/**
 * The true system, dX = (f(X, U + Lambda_mu + Lambda_sigma dW / dt) + disturbance) dt + noise dW. Over each sample
 * period the input, the uncertainty and the Brownian slope dW / Ts are held. A linear model's flow is exact.
 */
export class Plant {
  readonly state: Float64Array;
  /** Added to the drift, in the input's units. */
  readonly wind: Float64Array;
  /** Whether the last step's uncertainty was past its stated bounds. */
  exceeded = false;
  /** Whether the model gave no numbers at the last step. The state is then the one before. */
  isUndefined = false;
  private readonly model: Dynamics;
  private readonly slopeSize: number;
  private readonly slope: Float64Array;
  private readonly forcing: Float64Array;
  private readonly diffusion: Float64Array;
  private readonly next: Float64Array;
  /** The part of the state that the bounds grow with. */
  private readonly growing: Float64Array;

  /** The model steps by one sample period. The plant sets its disturbance and its parameters. */
  constructor(
    { model }: { model: Dynamics },
    private readonly uncertainty: Uncertainty,
    start: Float64Array,
    private readonly random: RandomStream,
  ) {
    const { noise, inputCount, dt } = (this.model = model);
    model.setParameters(uncertainty.parameters, 'uncertainty.parameters');
    this.state = start.slice();
    this.wind = new Float64Array(inputCount);
    this.slopeSize = model.isDiscrete ? 1 / dt : 1 / Math.sqrt(dt);
    this.slope = new Float64Array(noise.shape[1]);
    this.forcing = new Float64Array(inputCount);
    this.diffusion = new Float64Array(inputCount * noise.shape[1]);
    this.next = start.slice();
    this.growing = new Float64Array(uncertainty.bounds.growsWith.shape[0]);
  }

  /** Lambda_mu and the wind, at the present state. */
  driftInto(time: number, out: Float64Array): void {
    this.uncertainty.drift.evaluate(time, this.state, out);
    for (let i = 0; i < out.length; i++) out[i] += this.wind[i];
  }

  /** Moves on by one sample period from `time`. */
  step(time: number, input: Float64Array): void {
    const { model, state, slope, forcing, diffusion, next, uncertainty } = this;
    this.driftInto(time, forcing);
    uncertainty.diffusion.evaluate(time, state, diffusion);
    if (uncertainty.hasStatedBounds) this.exceeded = this.isPastBounds();

    for (let j = 0; j < slope.length; j++) slope[j] = this.slopeSize * this.random.normal();
    for (let i = 0; i < forcing.length; i++) {
      forcing[i] += input[i];
      for (let j = 0; j < slope.length; j++) forcing[i] += diffusion[i * slope.length + j] * slope[j];
    }
    const { disturbance } = model;
    if (uncertainty.disturbance) uncertainty.disturbance.evaluate(time, state, disturbance);
    else for (let i = 0; i < disturbance.length; i++) disturbance[i] = 0;
    addApplied(model.noise, slope, disturbance);
    model.advance(0, state, forcing, next);
    this.isUndefined = !(dot(next, next) < Infinity);
    if (!this.isUndefined) copyRun(state, 0, next, 0, state.length);
  }

  private isPastBounds(): boolean {
    const { drift, driftGrowth, diffusion, diffusionGrowth, growsWith } = this.uncertainty.bounds;
    applyInto(growsWith, this.state, this.growing);
    const size = norm(this.growing);
    return norm(this.forcing) > drift + driftGrowth * size || norm(this.diffusion) > diffusion + diffusionGrowth * size;
  }
}
