import { type Matrix, identity } from '../../math/matrix.js';
import type { Design } from '../../model/design.js';
import { rateReadout } from './error-loop.js';
import { FlowNorms, Panels } from './flow-norms.js';
import { type Forcing, type Integrals, Response, integrator } from './error-response.js';

/** Bounds the 2p-norm of how far `map` times the deviation from the reference moves within one sample period. */
export class Excursion {
  private readonly rate: Response;
  /** The integral of |map exp(A r)|, which carries the rate at the sample through the period. */
  private readonly carry: number;
  private readonly fresh: Integrals;

  constructor(design: Design, map: Matrix, steps: number) {
    const { system, samplePeriod } = design;
    const rows = map.shape[0];
    const panels = new Panels(system.A, samplePeriod);
    this.rate = new Response(design, rateReadout(design), 'reference', steps);
    this.carry = panels.integral(new FlowNorms(panels, identity(system.stateCount), rows, 'spectral').of(map.data));
    this.fresh = integrator(design, samplePeriod, rows)(map.data, map.data);
  }

  /** The part that the period's own uncertainty has no hand in. */
  inherited(period: number, forcing: Forcing): number {
    return this.carry * this.rate.after(period, forcing) + forcing.noiseFactor * Math.sqrt(this.fresh[3]);
  }

  /** The rest, for uncertainty of the given sizes. It is linear in them. */
  added(drift: number, diffusion: number, { noiseFactor }: Forcing): number {
    return drift * this.fresh[0] + noiseFactor * diffusion * Math.sqrt(this.fresh[1]);
  }
}
