import { spectralNorm } from '../../math/decompose.js';
import { type Matrix, frobeniusNorm, multiply, transpose } from '../../math/matrix.js';
import { addApplied } from '../../math/products.js';
import type { Design } from '../../model/design.js';
import type { LinearSystem } from '../../model/system.js';
import { rateReadout } from './error-loop.js';
import { Excursion } from './excursion.js';
import { FlowNorms, Panels } from './flow-norms.js';
import { type Forcing, Response, diffusionLevel, driftLevel } from './error-response.js';

/** Bounds the length of the path of `map` times the nominal state, over `span` under any held input up to `inputSize`. */
export class Travel {
  private readonly panels: Panels;
  private readonly coasting: FlowNorms;
  private readonly driven: number;

  constructor(
    private readonly system: LinearSystem,
    map: Matrix,
    span: number,
    inputSize: number,
  ) {
    const { A, B } = system;
    const forward = new Panels(A, span);
    this.driven = inputSize * forward.integral(new FlowNorms(forward, B, map.shape[0], 'spectral').of(map.data));
    // Transposed, the state's rate is the factor that changes from call to call.
    this.panels = new Panels(transpose(A), span);
    this.coasting = new FlowNorms(this.panels, transpose(map), 1, 'frobenius');
  }

  from(state: Float64Array): number {
    const rate = this.system.offset.slice();
    addApplied(this.system.A, state, rate);
    return this.panels.integral(this.coasting.of(rate)) + this.driven;
  }
}

/**
 * Bounds the 2p-norm of the greatest distance, over `steps` sample periods, between the position's deviation from the
 * reference and its last value. The deviation is the integral of a rate plus a martingale, and each has its own bound.
 */
export class Wander {
  private readonly rateAtSample: Response;
  private readonly rateChange: Excursion;
  /** How strongly the uncertainty and the nominal noise act on the position itself. Both are 0 for a mass. */
  private readonly directGain: number;
  private readonly directNoise: number;
  private readonly samplePeriod: number;

  constructor(
    design: Design,
    private readonly order: number,
    private readonly steps: number,
  ) {
    const { position, A, B, noise } = design.system;
    this.rateAtSample = new Response(design, multiply(position, rateReadout(design)), 'reference', steps);
    this.rateChange = new Excursion(design, multiply(position, A), steps);
    this.directGain = spectralNorm(multiply(position, B));
    this.directNoise = frobeniusNorm(multiply(position, noise));
    this.samplePeriod = design.samplePeriod;
  }

  under(forcing: Forcing): number {
    const { rateAtSample, rateChange, directGain, steps, samplePeriod } = this;
    let rates = 0;
    for (let period = 0; period < steps; period++) {
      const drift = driftLevel(forcing, period);
      rates += rateAtSample.after(period, forcing) + directGain * drift;
      rates +=
        rateChange.inherited(period, forcing) + rateChange.added(drift, diffusionLevel(forcing, period), forcing);
    }
    const intensity = this.directNoise + directGain * diffusionLevel(forcing, steps - 1);
    const martingale = forcing.noiseFactor * intensity * Math.sqrt(steps * samplePeriod);
    // Doob's inequality bounds the martingale's peak by this times its last value.
    const peakFactor = (2 * this.order) / (2 * this.order - 1);
    return rates * samplePeriod + (1 + peakFactor) * martingale;
  }
}
