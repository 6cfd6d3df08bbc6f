import * as z from 'zod';
import { type Mission, missionSchema } from '../certificate/options.js';
import { type ActuatorLimits, actuatorLimitsSchema } from '../control/saturation.js';
import { type ShapeDescription, shapeSchema } from '../geometry/description.js';
import { numbers, oneOrMany, positive } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import type { MatrixLike, VectorLike } from '../math/read.js';
import { type L1Description, l1Schema } from '../model/design.js';
import { type SystemDescription, systemSchema } from '../model/system.js';
import { type PlannerOptions, storedPlannerSchema } from '../planner/request/options.js';
import { type ReferenceDescription, referenceDescriptionSchema } from './reference/description.js';
import { type UncertaintyDescription, uncertaintyDescriptionSchema } from './uncertainty-description.js';

export const SCENARIO_VERSION = 1;

/** An obstacle that moves at a constant mean velocity. The planner sees only samples of this law. */
export interface ScenarioObstacle {
  shape: ShapeDescription;
  /** At time 0. */
  position: VectorLike;
  /** At rest by default. */
  velocity?: VectorLike;
  /** Standard deviation of the velocity on each axis, drawn anew for every planning period. */
  noise?: VectorLike;
  /** Standard deviation of a jitter of the position on each axis, which does not add up over time. */
  positionNoise?: VectorLike;
}

export interface ControllerSettings {
  /** Kb, m x n. By default the LQR gain of the planner's weights. */
  gain?: MatrixLike;
  /** Ts, in seconds. The planner's `dt` is a whole multiple of it. */
  samplePeriod: number;
  l1: L1Description;
  /** What the actuators can give. By default the planner's box and norm, which leave L1 nothing in reserve. */
  inputLimits?: ActuatorLimits;
  /** Between plans, the tracked state follows the nominal flow (the default), or is held as in the paper. */
  tracking?: 'flow' | 'hold';
}

/** One closed loop: what a scenario file holds. */
export interface Scenario {
  version: typeof SCENARIO_VERSION;
  name: string;
  description?: string;
  /** Labels for tables and axes: `m` and `s` by default. Nothing is converted. */
  units?: { length?: string; time?: string };
  duration: number;
  system: SystemDescription;
  /** The state at time 0. By default the reference's. */
  start?: VectorLike;
  uncertainty?: UncertaintyDescription;
  reference: ReferenceDescription;
  obstacles?: ScenarioObstacle | readonly ScenarioObstacle[];
  planner: Omit<PlannerOptions, 'system' | 'seed' | 'feedback' | 'wasm'>;
  controller: ControllerSettings;
  /** With it, the certified method bounds the risk of the whole run, and not that of each plan. */
  mission?: Mission;
  /** A run has diverged once it is this far from the reference position. By default, only when it overflows. */
  divergence?: number;
}

const unit = z.string().min(1).max(20).optional();

const obstacleSchema = z.strictObject({
  shape: shapeSchema,
  position: numbers<VectorLike>(1, 'The position at time 0.'),
  velocity: numbers<VectorLike>(1, 'The mean velocity.').optional(),
  noise: numbers<VectorLike>(1, 'Standard deviation of the velocity, drawn for every planning period.').optional(),
  positionNoise: numbers<VectorLike>(1, 'Standard deviation of a jitter of the position.').optional(),
});

const controllerSchema = z.strictObject({
  gain: numbers<MatrixLike>(2, "Kb, m x n. By default the LQR gain of the planner's weights.").optional(),
  samplePeriod: positive,
  l1: l1Schema,
  inputLimits: actuatorLimitsSchema.optional(),
  tracking: z.enum(['flow', 'hold']).optional(),
});

export const scenarioSchema = z.strictObject({
  version: z.literal(SCENARIO_VERSION),
  name: z.string().min(1).max(100),
  description: z.string().max(10_000).optional(),
  units: z.strictObject({ length: unit, time: unit }).optional(),
  duration: positive,
  system: systemSchema,
  start: numbers<VectorLike>(1, "The state at time 0. By default the reference's.").optional(),
  uncertainty: uncertaintyDescriptionSchema.optional(),
  reference: referenceDescriptionSchema,
  obstacles: oneOrMany(obstacleSchema, LIMITS.obstacles).optional(),
  planner: storedPlannerSchema.omit({ system: true, seed: true, feedback: true }),
  controller: controllerSchema,
  mission: missionSchema.optional(),
  divergence: positive.optional(),
}) satisfies z.ZodType<Scenario>;
