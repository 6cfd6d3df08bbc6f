import type { Bound } from './bound.js';
import { kappa } from './gaussian.js';
import { spreadOf } from './obstacle/laws.js';
import type { CertifiedLoop, Mission } from './options.js';
import { tubeOf } from './system/tube.js';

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
  const { dimension } = design.system;
  const share = mission.risk / (EVENTS_PER_PLAN * plansOf(mission, dt));
  const tube = tubeOf(design, bounds, holds, share);
  return {
    parts({ adaptiveState, nominalSize, obstacles }) {
      // The mean of N samples misses the true mean, by 1 / N of the variance.
      const spreads = obstacles
        .map((law) => spreadOf(law, dt) * Math.sqrt(1 + 1 / (law.sampleCount ?? Infinity)))
        .filter((spread) => spread > 0);
      return {
        system: tube(adaptiveState, nominalSize),
        obstacle: spreads.length > 0 ? kappa(dimension, share / spreads.length) * Math.max(...spreads) : 0,
        wander: 0,
      };
    },
    weight: () => 1,
  };
}
