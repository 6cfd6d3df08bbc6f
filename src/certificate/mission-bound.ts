import type { Bound } from './bound.js';
import { kappa } from './gaussian-tail.js';
import { spreadOf } from './obstacle/laws.js';
import type { CertifiedLoop, Mission } from './options.js';
import { freeMotionOf } from './system/forcing.js';
import { PeakResponse } from './system/peak.js';
import { grows } from './system/uncertainty-bounds.js';

/** Keeps 0.07 / 0.01 from counting as a little more than 7 plans. */
const WHOLE_NUMBER_ROUNDING = 1e-12;
/** What can go wrong in a period: the known noise, the unknown diffusion, and the obstacles at its start and its end. */
const EVENTS_PER_PLAN = 4;

/** T. */
export function plansOf({ duration }: Mission, dt: number): number {
  return Math.ceil((duration / dt) * (1 - WHOLE_NUMBER_ROUNDING));
}

/** Distances that robot and obstacles keep to at every instant of a mission, but for its risk. See docs/guarantees.md. */
export function missionBound({ design, settings, bounds, holds }: CertifiedLoop, mission: Mission): Bound {
  const { dt } = settings.options;
  const { position, noise, inputCount, dimension } = design.system;
  const share = mission.risk / (EVENTS_PER_PLAN * plansOf(mission, dt));
  const noisePeak = kappa(noise.shape[1], share) * Math.sqrt(dt);
  const diffusionPeak = kappa(inputCount, share) * Math.sqrt(dt);
  const freeMotion = freeMotionOf(design, holds - 1);
  const deviation = new PeakResponse(design, position, holds);
  const growth = grows(bounds) ? new PeakResponse(design, bounds.growsWith, holds) : undefined;

  const driven = (response: PeakResponse, drift: number, diffusion: number): number =>
    response.drift * drift + response.diffusion * diffusionPeak * diffusion;
  const peak = (response: PeakResponse, motion: Float64Array | undefined, size: number): number =>
    (motion ? response.free(motion) : 0) +
    response.noise * noisePeak +
    driven(response, bounds.drift + bounds.driftGrowth * size, bounds.diffusion + bounds.diffusionGrowth * size);

  /** The largest |S x|. It bounds the uncertainty, which in turn adds to it: solve for it. */
  function reach(motion: Float64Array | undefined, nominalSize: number): number {
    if (!growth) return 0;
    const room = 1 - driven(growth, bounds.driftGrowth, bounds.diffusionGrowth);
    return room > 0 ? (nominalSize + peak(growth, motion, 0)) / room : Infinity;
  }

  return {
    parts({ adaptiveState, nominalSize, obstacles }) {
      const motion = adaptiveState && freeMotion(adaptiveState);
      const size = reach(motion, nominalSize);
      // The mean of N samples misses the true mean, by 1 / N of the variance.
      const spreads = obstacles
        .map((law) => spreadOf(law, dt) * Math.sqrt(1 + 1 / (law.sampleCount ?? Infinity)))
        .filter((spread) => spread > 0);
      return {
        system: size < Infinity ? peak(deviation, motion, size) : Infinity,
        obstacle: spreads.length > 0 ? kappa(dimension, share / spreads.length) * Math.max(...spreads) : 0,
        wander: 0,
      };
    },
    weight: () => 1,
  };
}
