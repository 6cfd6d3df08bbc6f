import { type Matrix, transpose } from '../../math/matrix.js';
import { multiplyInto } from '../../math/products.js';
import { norm } from '../../math/vector.js';
import type { Design } from '../../model/design.js';
import { type Origin, loopEntry, loopTransition } from './error-loop.js';
import { FlowNorms, Panels } from './flow-norms.js';
import type { Bounds } from './uncertainty-bounds.js';

/** Far lags share the level of their group's latest period. A group spans this share of its lag. */
const GROUP_SHARE = 0.02;
/** Arithmetic on subnormal numbers is slow, so a response that has died out is cut to zero. */
const NEGLIGIBLE = 1e-140;

/** With G the effect of the uncertainty and H that of the nominal noise: the integrals of |G|, |G|^2, |G||H| and |H|^2. */
export type Integrals = [g: number, gg: number, gh: number, hh: number];

/** What drives the loop, from one start. */
export interface Forcing {
  readonly bounds: Bounds;
  /** sqrt(2p - 1): the 2p-norm of a stochastic integral is at most this times its root quadratic variation. */
  readonly noiseFactor: number;
  /** M^k z0 for k = 0, 1, ..., one after another. Absent when z0 = 0. */
  readonly freeMotion?: Float64Array;
  /** Per sample period, a bound on the 2p-norm of |S x| that never falls. Absent when the bounds do not grow. */
  readonly reach?: Float64Array;
}

export function driftLevel({ bounds, reach }: Forcing, period: number): number {
  return reach ? bounds.drift + bounds.driftGrowth * reach[period] : bounds.drift;
}

export function diffusionLevel({ bounds, reach }: Forcing, period: number): number {
  return reach ? bounds.diffusion + bounds.diffusionGrowth * reach[period] : bounds.diffusion;
}

/** Integrates G = V exp(A r) B and H = noiseV exp(A r) Asigma over 0 <= r <= span, from above. */
export function integrator(
  { system }: Design,
  span: number,
  rows: number,
): (V: Float64Array, noiseV: Float64Array) => Integrals {
  const panels = new Panels(system.A, span);
  const uncertainty = new FlowNorms(panels, system.B, rows, 'spectral');
  const noise = new FlowNorms(panels, system.noise, rows, 'frobenius');
  return (V, noiseV) => {
    const G = uncertainty.of(V);
    const H = noise.of(noiseV);
    return [
      panels.integral(G),
      panels.productIntegral(G, G),
      panels.productIntegral(G, H),
      panels.productIntegral(H, H),
    ];
  };
}

/** How far one linear function of z can be driven in up to `steps` sample periods. */
export class Response {
  /** The integrals, summed over the lags below 0, 1, ..., `steps`. */
  private readonly sums: Float64Array;
  private readonly transposed: Matrix;
  private readonly free: Float64Array;

  /** `partial` holds the integrals of a last part of a period, when `readout` looks that far past a sample. */
  constructor(
    design: Design,
    readout: Matrix,
    origin: Origin,
    steps: number,
    private readonly partial?: Integrals,
  ) {
    const rows = readout.shape[0];
    this.transposed = transpose(readout);
    this.free = new Float64Array(rows);
    this.sums = new Float64Array(4 * (steps + 1));

    const integrate = integrator(design, design.samplePeriod, rows);
    const transition = loopTransition(design);
    const entry = loopEntry(design, false);
    const noiseEntry = loopEntry(design, origin === 'nominal');
    const P = readout.data.slice();
    const next = P.slice();
    const V = new Float64Array(rows * design.system.stateCount);
    const noiseV = V.slice();
    for (let lag = 0; lag < steps; lag++) {
      multiplyInto(P, entry, V);
      multiplyInto(P, noiseEntry, noiseV);
      const integrals = integrate(V, noiseV);
      for (let i = 0; i < 4; i++) this.sums[4 * lag + 4 + i] = this.sums[4 * lag + i] + integrals[i];
      multiplyInto(P, transition, next);
      for (let i = 0; i < P.length; i++) P[i] = Math.abs(next[i]) < NEGLIGIBLE ? 0 : next[i];
    }
  }

  /** A bound on the function's 2p-norm after `steps` periods: the free motion, the drift, and the noise. */
  after(steps: number, forcing: Forcing): number {
    const { sums, partial } = this;
    let drift = 0;
    let variation = 0;
    if (partial) {
      drift = driftLevel(forcing, steps) * partial[0];
      variation = diffusionLevel(forcing, steps) ** 2 * partial[1];
    }
    for (let lag = 0; lag < steps;) {
      const end = forcing.reach ? Math.min(steps, lag + 1 + Math.floor(lag * GROUP_SHARE)) : steps;
      const from = 4 * lag;
      const to = 4 * end;
      const level = diffusionLevel(forcing, steps - 1 - lag);
      drift += driftLevel(forcing, steps - 1 - lag) * (sums[to] - sums[from]);
      variation += level * (level * (sums[to + 1] - sums[from + 1]) + 2 * (sums[to + 2] - sums[from + 2]));
      lag = end;
    }
    variation += sums[4 * steps + 3];
    const bound = this.freeMotionAfter(steps, forcing) + drift + forcing.noiseFactor * Math.sqrt(variation);
    return Number.isNaN(bound) ? Infinity : bound;
  }

  private freeMotionAfter(steps: number, { freeMotion }: Forcing): number {
    if (!freeMotion) return 0;
    const size = this.transposed.shape[0];
    multiplyInto(freeMotion.subarray(steps * size, (steps + 1) * size), this.transposed, this.free);
    return norm(this.free);
  }
}
