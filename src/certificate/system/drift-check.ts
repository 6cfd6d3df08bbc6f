import { norm } from '../../math/vector.js';
import type { AdaptiveState, Design } from '../../model/design.js';
import { kappa } from '../gaussian.js';
import { FALSE_ALARM } from '../tuning.js';
import { integrator } from './error-response.js';
import type { Bounds } from './uncertainty-bounds.js';

const ROUNDING = 1e-6;

/** Tells whether L1 has seen more than the bounds and chance explain, given the largest |S x| so far. */
export function driftCheck(design: Design, bounds: Bounds): (seen: AdaptiveState, size: number) => boolean {
  const { adaptation, filterPole, samplePeriod, system } = design;
  const [g, gg, gh, hh] = integrator(design, samplePeriod, system.inputCount)(adaptation.data, adaptation.data);
  const peak = kappa(system.inputCount, FALSE_ALARM);
  // The filter averages the estimates, which keeps their drift and thins their noise.
  const thinning = Math.sqrt((1 - filterPole) / (1 + filterPole));
  return ({ compensation, estimate }, size) => {
    const drift = g * (bounds.drift + bounds.driftGrowth * size) * (1 + ROUNDING) + ROUNDING;
    const diffusion = bounds.diffusion + bounds.diffusionGrowth * size;
    const chance = peak * Math.sqrt(diffusion * (diffusion * gg + 2 * gh) + hh);
    return norm(estimate) > drift + chance || norm(compensation) > drift + thinning * chance;
  };
}
