import * as z from 'zod';
import { type Mission, missionSchema } from '../certificate/options.js';
import { type ShapeDescription, shapeSchema } from '../geometry/description.js';
import { type MapOptions, mapSchema } from '../geometry/map/description.js';
import { bounded, nonNegative, numbers, oneOrMany, positive, probability } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import type { VectorLike } from '../math/read.js';
import { type L1Description, l1Schema } from '../model/design.js';
import { type SystemDescription, systemSchema } from '../model/system.js';
import { type PilotController, pilotControllerSchema } from '../pilot/options.js';
import { type PlannerOptions, radiusSchema, storedPlannerSchema } from '../planner/request/options.js';
import { type LidarDescription, lidarSchema } from './hardware/lidar.js';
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
  /** These four are as for the planner. */
  name?: string;
  angle?: number;
  radius?: VectorLike;
  beta?: number;
}

export interface ControllerSettings extends PilotController {
  l1: L1Description;
  /** The delay that the pilot allows for. By default the true one. */
  delay?: number;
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
  map?: MapOptions;
  /** With it, the planner knows of the map and the fixed obstacles only what the lidar has seen. */
  lidar?: LidarDescription;
  /** Seconds from the controller to the actuators. */
  delay?: number;
  /** The time constant of each actuator, or one for all. The pilot does not know of it. */
  actuatorLag?: VectorLike;
  /** Standard deviation of each measured state, or one for all, drawn anew at every controller step. */
  measurementNoise?: VectorLike;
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
  name: z.string().min(1).max(100).optional(),
  angle: bounded.optional(),
  radius: radiusSchema.optional(),
  beta: probability.optional(),
});

const controllerSchema = pilotControllerSchema.extend({ l1: l1Schema, delay: nonNegative.optional() });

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
  map: mapSchema.optional(),
  lidar: lidarSchema.optional(),
  delay: nonNegative.optional(),
  actuatorLag: numbers<VectorLike>(1, 'The time constant of each actuator, or one for all.').optional(),
  measurementNoise: numbers<VectorLike>(1, 'Standard deviation of each measured state, or one for all.').optional(),
  planner: storedPlannerSchema.omit({ system: true, seed: true, feedback: true }),
  controller: controllerSchema,
  mission: missionSchema.optional(),
  divergence: positive.optional(),
}) satisfies z.ZodType<Scenario>;
