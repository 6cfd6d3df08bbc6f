import type { Controller } from '../control/controller.js';
import { LIMITS } from '../input/limits.js';
import { checkCount } from '../math/read.js';
import type { AdaptiveState } from '../model/design.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Settings, readSettings } from '../planner/request/settings.js';
import { ForcingModel } from './system/forcing.js';
import { errorResponse, mostSteps } from './system/system-radius.js';
import { type Bounds, readUncertaintyBounds } from './system/uncertainty-bounds.js';
import { type CertifiedLoop, PeriodMotion, largestInput, nominalSizeOf } from './period-motion.js';
import { samplingRadii } from './sampling-radii.js';

/** With no uncertainty at all the certified radius is 0, which the planner refuses. It gets this share of the tuned one. */
const LEAST_SHARE = 1e-3;

/** A certified radius and its parts, in metres. Lists have one entry per stage, from 1 to K. */
export interface CertifiedRadii {
  /** rho_x: from the true position to the nominal one. */
  system: number[];
  /** rho_z: from the samples to the law that they were drawn from. */
  sampling: number[];
  /** The random and the certain part of the motion between two plans. */
  wander: number;
  travel: number;
  /** rho_y, for the planner. */
  radius: number[];
}

export interface CertifiedMode {
  /** What the planner must be created with. */
  readonly planner: Pick<PlannerOptions, 'feedback'>;
  /** That planner's. Their radii are still the scenario's own. */
  readonly settings: Settings;
  /** By default for a new controller. */
  parts(state: Float64Array, adaptiveState?: AdaptiveState): CertifiedRadii;
  /** The radius per stage, for a plan from `state`, before the controller has taken its step there. */
  radius(state: Float64Array, controller: Controller): number[];
}

export function boundsOf({ uncertainty, system }: CertifiedLoop): Bounds {
  return readUncertaintyBounds(uncertainty.bounds, 'uncertainty.bounds', system.stateCount);
}

/**
 * Radii under which a verified plan is provably safe. A collision depends on the relative position alone, and there the
 * planner's constraint covers every law within tau beta^(1/2p) of the samples. The true law is within the sum of
 * `system`, `sampling` and `wander`, by the triangle inequality. `travel` is certain, so it only widens the obstacle.
 */
export function certifiedMode(loop: CertifiedLoop): CertifiedMode {
  const { system, design, planner, holds } = loop;
  const { beta, order = 1 } = planner.risk;
  const feedback = { gain: design.gain, samplePeriod: design.samplePeriod };
  const settings = readSettings({ ...planner, feedback });
  const { clearancePerRadius, radii: tuned } = settings;
  const steps = planner.horizon * holds;
  checkCount(steps, mostSteps(design), 'controller.samplePeriod', 'controller steps within the horizon');

  const bounds = boundsOf(loop);
  const nominalSize = nominalSizeOf(loop, bounds);
  const forcingModel = new ForcingModel(design, bounds, order, steps);
  const error = errorResponse(design, system.position, steps);
  const sampling = samplingRadii(loop, settings);
  const motion = largestInput(loop) < Infinity ? new PeriodMotion(loop) : undefined;
  const tailFactor = beta ** (1 / (2 * order));

  function parts(state: Float64Array, adaptiveState?: AdaptiveState): CertifiedRadii {
    const forcing = forcingModel.from(adaptiveState, nominalSize(state));
    const errors = sampling.map((_, index) => error.after((index + 1) * holds, forcing));
    const wander = motion?.wander(forcing) ?? 0;
    const travel = motion?.travel(state) ?? 0;
    const radius = sampling.map((samplingError, index) => {
      const needed = ((errors[index] + samplingError + wander) / tailFactor + travel) / clearancePerRadius;
      // A bound that has overflowed becomes the largest radius, and the plan then says that it cannot be met.
      return needed <= LIMITS.magnitude ? Math.max(needed, LEAST_SHARE * tuned[index]) : LIMITS.magnitude;
    });
    return { system: errors, sampling, wander, travel, radius };
  }

  return {
    planner: { feedback },
    settings,
    parts,
    radius: (state, controller) => parts(state, controller.adaptiveState(state)).radius,
  };
}
