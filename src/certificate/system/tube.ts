import type { AdaptiveState, Design } from '../../model/design.js';
import { kappa } from '../gaussian.js';
import { freeMotionOf } from './forcing.js';
import { PeakResponse } from './peak.js';
import { type Bounds, grows } from './uncertainty-bounds.js';

/** From L1's state, and the largest |S x| of the tracked state. */
export type Tube = (adaptiveState: AdaptiveState | undefined, nominalSize: number) => number;

/**
 * A distance from the tracked position that the robot keeps to at every instant of `holds` sample periods. The known
 * noise and the unknown diffusion may each break it, with the probability `risk`.
 */
export function tubeOf(design: Design, bounds: Bounds, holds: number, risk: number): Tube {
  const { position, noise, inputCount } = design.system;
  const rootTime = Math.sqrt(holds * design.samplePeriod);
  const noisePeak = kappa(noise.shape[1], risk) * rootTime;
  const diffusionPeak = kappa(inputCount, risk) * rootTime;
  const freeMotion = freeMotionOf(design, holds - 1);
  const deviation = new PeakResponse(design, position, holds);
  const growth = grows(bounds) ? new PeakResponse(design, bounds.growsWith, holds) : undefined;

  const driven = (response: PeakResponse, drift: number, diffusion: number): number =>
    response.drift * drift + response.diffusion * diffusionPeak * diffusion;
  const peak = (response: PeakResponse, motion: Float64Array | undefined, size: number): number =>
    (motion ? response.free(motion) : 0) +
    response.noise * noisePeak +
    driven(response, bounds.drift + bounds.driftGrowth * size, bounds.diffusion + bounds.diffusionGrowth * size);

  return (adaptiveState, nominalSize) => {
    const motion = adaptiveState && freeMotion(adaptiveState);
    if (!growth) return peak(deviation, motion, 0);
    // The largest |S x| bounds the uncertainty, which in turn adds to it: solve for it.
    const room = 1 - driven(growth, bounds.driftGrowth, bounds.diffusionGrowth);
    return room > 0 ? peak(deviation, motion, (nominalSize + peak(growth, motion, 0)) / room) : Infinity;
  };
}
