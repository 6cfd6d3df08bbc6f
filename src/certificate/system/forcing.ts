import { transpose } from '../../math/matrix.js';
import { multiplyInto } from '../../math/products.js';
import type { AdaptiveState, Design } from '../../model/design.js';
import { loopSize, loopTransition, readout } from './error-loop.js';
import { Excursion } from './excursion.js';
import { type Forcing, Response } from './error-response.js';
import { type Bounds, grows } from './uncertainty-bounds.js';

/** Bounds the 2p-norm of a Gaussian vector, or of a stochastic integral, by this times its root mean square. */
function noiseFactor(order: number): number {
  return Math.sqrt(2 * order - 1);
}

/** z at the samples 0 to `steps`, one after another, when nothing but L1's state at the start drives the loop. */
export function freeMotionOf(design: Design, steps: number): (start: AdaptiveState<ArrayLike<number>>) => Float64Array {
  const { stateCount, inputCount } = design.system;
  const size = loopSize(design);
  const transposed = transpose(loopTransition(design));
  return ({ compensation, estimate }) => {
    const motion = new Float64Array((steps + 1) * size);
    motion.set(compensation, stateCount);
    motion.set(estimate, stateCount + inputCount);
    for (let at = size; at < motion.length; at += size) {
      multiplyInto(motion.subarray(at - size, at), transposed, motion.subarray(at, at + size));
    }
    return motion;
  };
}

/** Works out what drives the loop over `steps` periods and the one after them. Set up once, it serves every start. */
export class ForcingModel {
  private readonly freeMotion: ReturnType<typeof freeMotionOf>;
  private readonly growth?: { atSample: Response; excursion: Excursion };

  constructor(
    design: Design,
    private readonly bounds: Bounds,
    private readonly order: number,
    private readonly steps: number,
  ) {
    this.freeMotion = freeMotionOf(design, steps);
    if (grows(bounds)) {
      this.growth = {
        atSample: new Response(design, readout(design, bounds.growsWith), 'reference', steps),
        excursion: new Excursion(design, bounds.growsWith, steps),
      };
    }
  }

  /** `nominalSize` bounds |S x| along the reference. */
  from(start: AdaptiveState<ArrayLike<number>> | undefined, nominalSize: number): Forcing {
    const { bounds, growth } = this;
    const reach = growth && new Float64Array(this.steps + 1);
    const forcing = {
      bounds,
      noiseFactor: noiseFactor(this.order),
      freeMotion: start && this.freeMotion(start),
      reach,
    };
    if (!reach) return forcing;

    // Within a period the reach bounds the uncertainty, which in turn adds to the reach: solve for it.
    const fixed = nominalSize + growth.excursion.added(bounds.drift, bounds.diffusion, forcing);
    const room = 1 - growth.excursion.added(bounds.driftGrowth, bounds.diffusionGrowth, forcing);
    for (let period = 0; period <= this.steps; period++) {
      const known = fixed + growth.atSample.after(period, forcing) + growth.excursion.inherited(period, forcing);
      reach[period] = Math.max(room > 0 ? known / room : Infinity, period > 0 ? reach[period - 1] : 0);
    }
    return forcing;
  }
}
