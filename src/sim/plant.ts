import type { Matrix } from '../math/matrix.js';
import { addApplied, applyInto } from '../math/products.js';
import type { RandomStream } from '../math/random.js';
import { copyInto, norm } from '../math/vector.js';
import type { Design } from '../model/design.js';
import { discretize } from '../model/discretize.js';
import type { Uncertainty } from './uncertainty.js';

/**
 * The true system, dX = (A X + B (U + Lambda_mu)) dt + (noise + B Lambda_sigma) dW. Over each sample period the input,
 * the uncertainty and the Brownian slope dW / Ts are held, and the linear flow is exact.
 */
export class Plant {
  readonly state: Float64Array;
  /** Added to the drift, in the input's units. */
  readonly wind: Float64Array;
  /** Whether the last step's uncertainty was past its stated bounds. */
  exceeded = false;
  private readonly noiseResponse: Matrix;
  private readonly slopeSize: number;
  private readonly slope: Float64Array;
  private readonly forcing: Float64Array;
  private readonly diffusion: Float64Array;
  private readonly next: Float64Array;
  /** The part of the state that the bounds grow with. */
  private readonly growing: Float64Array;

  constructor(
    private readonly design: Design,
    private readonly uncertainty: Uncertainty,
    start: Float64Array,
    private readonly random: RandomStream,
  ) {
    const { A, noise, inputCount } = design.system;
    this.state = start.slice();
    this.wind = new Float64Array(inputCount);
    this.noiseResponse = discretize({ A, B: noise, noise }, design.samplePeriod).B;
    this.slopeSize = 1 / Math.sqrt(design.samplePeriod);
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
    const { state, slope, forcing, diffusion, next, uncertainty } = this;
    this.driftInto(time, forcing);
    uncertainty.diffusion.evaluate(time, state, diffusion);
    if (uncertainty.hasStatedBounds) this.exceeded = this.isPastBounds();

    for (let j = 0; j < slope.length; j++) slope[j] = this.slopeSize * this.random.normal();
    for (let i = 0; i < forcing.length; i++) {
      forcing[i] += input[i];
      for (let j = 0; j < slope.length; j++) forcing[i] += diffusion[i * slope.length + j] * slope[j];
    }
    applyInto(this.design.sampled.A, state, next);
    addApplied(this.design.sampled.B, forcing, next);
    addApplied(this.noiseResponse, slope, next);
    copyInto(next, state);
  }

  private isPastBounds(): boolean {
    const { drift, driftGrowth, diffusion, diffusionGrowth, growsWith } = this.uncertainty.bounds;
    applyInto(growsWith, this.state, this.growing);
    const size = norm(this.growing);
    return norm(this.forcing) > drift + driftGrowth * size || norm(this.diffusion) > diffusion + diffusionGrowth * size;
  }
}
