import { spectralNorm } from '../../math/decompose.js';
import { type Matrix, identity, multiply, subtract, transpose } from '../../math/matrix.js';
import { multiplyInto } from '../../math/products.js';
import { norm } from '../../math/vector.js';
import type { Design } from '../../model/design.js';
import { laterReadout, loopEntry, loopTransition, rateReadout, readout } from './error-loop.js';
import { FlowNorms, Panels } from './flow-norms.js';

/** Integrals from above over one sample period. */
class Flow {
  private readonly panels: Panels;

  constructor({ system, samplePeriod }: Design) {
    this.panels = new Panels(system.A, samplePeriod);
  }

  /** The function from V to the integral of |V exp(A r) X|. */
  integral(X: Matrix, rows: number): (V: Matrix) => number {
    const norms = new FlowNorms(this.panels, X, rows, 'spectral');
    return (V) => this.panels.integral(norms.of(V.data));
  }
}

/** For each earlier sample period of a plan, latest first: how a push at its end reaches `onLoop` times z. */
function kernels(design: Design, onLoop: Matrix, holds: number): Matrix[] {
  const transition = loopTransition(design);
  const entry = loopEntry(design, false);
  const result: Matrix[] = [];
  for (let P = onLoop; result.length < holds - 1; P = multiply(P, transition)) result.push(multiply(P, entry));
  return result;
}

/**
 * Bounds |map (x - tracked state)| at every instant of a planning period, and on every path: by `free`, plus each gain
 * times the peak of what it names. A martingale's gain is the total variation of its kernel, by integration by parts.
 */
export class PeakResponse {
  /** Per unit of |Lambda_mu|. */
  readonly drift: number;
  /** Per unit of |Int Lambda_sigma dW|, and of |W|. */
  readonly diffusion: number;
  readonly noise: number;
  /** z's effect at the start of a sample period, at its end, and on the deviation's rate. Transposed. */
  private readonly readouts: Matrix[];
  /** Within a sample period, z's effect leaves the chord of the first two by at most this times the third. */
  private readonly bow: number;

  constructor(design: Design, map: Matrix, holds: number) {
    const { A, B, noise, stateCount } = design.system;
    const flow = new Flow(design);
    const fresh = (X: Matrix): number => flow.integral(X, map.shape[0])(map);
    const readouts = [
      readout(design, map),
      multiply(map, laterReadout(design, design.samplePeriod)),
      rateReadout(design),
    ];
    const earlier = readouts.map((onLoop) => kernels(design, onLoop, holds));
    this.readouts = readouts.map(transpose);
    this.bow = (design.samplePeriod / 4) * flow.integral(identity(stateCount), map.shape[0])(multiply(map, A));

    const summed = (X: Matrix, index: number): number => {
      const integral = flow.integral(X, readouts[index].shape[0]);
      return earlier[index].reduce((sum, V) => sum + integral(V), 0);
    };
    const variation = (X: Matrix): number => {
      const carried = multiply(design.sampled.A, X);
      const jumps = (list: Matrix[]): number =>
        list
          .slice(1)
          .reduce((sum, V, lag) => sum + spectralNorm(subtract(multiply(V, X), multiply(list[lag], carried))), 0);
      const inherited = this.between((index) => summed(multiply(A, X), index) + jumps(earlier[index]));
      // The kernel jumps at the last sample too, since the gain has seen what came before it.
      const lastJump = holds > 1 ? fresh(multiply(B, design.gain, X)) : 0;
      return spectralNorm(multiply(map, X)) + fresh(multiply(A, X)) + lastJump + inherited;
    };
    this.drift = fresh(B) + this.between((index) => summed(B, index));
    this.diffusion = variation(B);
    this.noise = variation(noise);
  }

  /** The peak effect of L1's initial state, from z at each sample of the period. */
  free(motion: Float64Array): number {
    return this.between((index) => {
      const [size, rows] = this.readouts[index].shape;
      const effect = new Float64Array(rows);
      let peak = 0;
      for (let at = 0; at < motion.length; at += size) {
        multiplyInto(motion.subarray(at, at + size), this.readouts[index], effect);
        peak = Math.max(peak, norm(effect));
      }
      return peak;
    });
  }

  /** Carries a size that is convex in the readout from the samples to the instants between them. */
  private between(size: (index: number) => number): number {
    return Math.max(size(0), size(1)) + (this.bow > 0 ? this.bow * size(2) : 0);
  }
}
