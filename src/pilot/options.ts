import * as z from 'zod';
import type { PlanCertificate } from '../certificate/certifier.js';
import { type Mission, type UncertaintyOptions, missionSchema, uncertaintySchema } from '../certificate/options.js';
import { type ActuatorLimits, actuatorLimitsSchema } from '../control/saturation.js';
import { nonNegative, numbers, positive } from '../input/fields.js';
import type { MatrixLike, VectorLike } from '../math/read.js';
import { type AdaptiveState, type L1Description, l1Schema } from '../model/design.js';
import { type PlannerOptions, plannerSchema } from '../planner/request/options.js';
import type { Plan, Verdict } from '../planner/request/plan.js';
import type { PlanRequest } from '../planner/request/request.js';

export interface PilotController {
  /** Ts, the seconds between two calls of `step`. The planner's `dt` is a whole multiple of it. */
  samplePeriod: number;
  /** Without it, the law is the baseline alone. */
  l1?: L1Description;
  /** Kb, m x n. By default LQR on the planner's weights, which for a nonlinear model follows the plan. */
  gain?: MatrixLike;
  /** What the actuators can give. By default the planner's box and norm, which leave L1 nothing in reserve. */
  inputLimits?: ActuatorLimits;
  /** Between plans, the tracked state follows the nominal flow (the default), or is held as in the paper. */
  tracking?: 'flow' | 'hold';
  /** In rad/s: how fast the planner learns of the disturbance that L1 leaves. At 0 it never does, as in the paper. */
  disturbanceBandwidth?: number;
}

export interface PilotOptions {
  planner: PlannerOptions;
  controller: PilotController;
  /** Seconds from `step` to the actuator. */
  delay?: number;
  /** Seconds for which a named obstacle is remembered after it was last in a request. 0 by default. */
  memory?: number;
  /** Bounds on the model's error. With them the radius is certified, and each plan carries its certificate. */
  uncertainty?: UncertaintyOptions;
  /** The certificate bounds the risk of a whole run, and not that of each plan. */
  mission?: Mission;
}

export type PilotPlan = Plan &
  Verdict & {
    /** Present with `uncertainty`. */
    certificate?: PlanCertificate;
    /** Present with `memory`: the names of the obstacles that were added after the request's own. */
    remembered?: string[];
  };

/**
 * - `waiting`: there is no plan yet, so the robot is brought to rest.
 * - `tracking`: it flies the first stage of a plan.
 * - `overdue`: no newer plan has come, so it flies a later stage.
 * - `braking`: the last plan has run out.
 */
export type PilotMode = 'waiting' | 'tracking' | 'overdue' | 'braking';

/** `Answer` is a promise when the planner runs in a worker. */
export interface Pilot<Answer = PilotPlan> {
  /** Call it every `dt`, before the `step` that measures the same state. The pilot flies the plan from then on. */
  plan(request: PlanRequest): Answer;
  /** Call it every `samplePeriod`: its calls are the pilot's clock. It returns one reused array, or else `out`. */
  step(state: VectorLike, out?: Float64Array): Float64Array;
  /** As of the last `step` or plan. */
  readonly mode: PilotMode;
  /** Whether the actuators' limits changed the last input. */
  readonly saturated: boolean;
  /** A copy of L1's state. */
  adaptiveState(): AdaptiveState;
  /** The estimate of what L1 leaves, per state's rate. */
  disturbance(): number[];
  /** Forgets plans, estimates, obstacles and the inputs on their way, and starts a new mission. */
  reset(): void;
  dispose(): void;
}

export const pilotControllerSchema = z.strictObject({
  samplePeriod: positive,
  l1: l1Schema.optional(),
  gain: numbers<MatrixLike>(2, "Kb, m x n. By default the LQR gain of the planner's weights.").optional(),
  inputLimits: actuatorLimitsSchema.optional(),
  tracking: z.enum(['flow', 'hold']).optional(),
  disturbanceBandwidth: nonNegative.optional(),
}) satisfies z.ZodType<PilotController>;

export const pilotSchema = z.strictObject({
  planner: plannerSchema,
  controller: pilotControllerSchema,
  delay: nonNegative.optional(),
  memory: nonNegative.optional(),
  uncertainty: uncertaintySchema.optional(),
  mission: missionSchema.optional(),
}) satisfies z.ZodType<PilotOptions>;
