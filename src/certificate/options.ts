import * as z from 'zod';
import { InputError } from '../input/errors.js';
import { nonNegative, numbers, positive, probability } from '../input/fields.js';
import { type VectorLike, readBounds, readRange } from '../math/read.js';
import { norm } from '../math/vector.js';
import type { Design } from '../model/design.js';
import { readSystem } from '../model/system.js';
import type { PlannerOptions } from '../planner/request/options.js';
import { type Settings, readSettings } from '../planner/request/settings.js';
import {
  type Bounds,
  type UncertaintyBounds,
  grows,
  readUncertaintyBounds,
  uncertaintyBoundsSchema,
} from './system/uncertainty-bounds.js';

/** Lets through a period that was printed to six digits, such as 1/300. */
const WHOLE_TOLERANCE = 1e-5;
/** Controller steps per plan, and those times the states squared. They cap the memory of the loop's kernels. */
const MOST_HOLDS = 100_000;
const MOST_KERNEL_ENTRIES = 20_000_000;

/** The most that is true of any obstacle that comes as samples or as a forecast, since those do not state their law. */
export interface ObstacleBounds {
  /** Of the mean motion. */
  speed: number;
  /** Standard deviations of the velocity and of the position, on each axis. 0 by default. */
  noise?: VectorLike;
  positionNoise?: VectorLike;
}

/** What a certificate takes as known. */
export interface UncertaintyOptions extends UncertaintyBounds {
  obstacles?: ObstacleBounds;
}

/** A probability of at most `risk` of any contact within `duration` seconds. */
export interface Mission {
  duration: number;
  risk: number;
}

export const uncertaintySchema = uncertaintyBoundsSchema.extend({
  obstacles: z
    .strictObject({
      speed: nonNegative,
      noise: numbers<VectorLike>(1, 'The largest standard deviation of the velocity.').optional(),
      positionNoise: numbers<VectorLike>(1, 'The largest standard deviation of the position.').optional(),
    })
    .optional(),
}) satisfies z.ZodType<UncertaintyOptions>;

export const missionSchema = z.strictObject({
  duration: positive,
  risk: probability,
}) satisfies z.ZodType<Mission>;

/** `uncertainty` and `mission` have passed their schemas. */
export interface CertifierOptions {
  planner: PlannerOptions;
  design: Design;
  uncertainty: UncertaintyOptions;
  mission?: Mission;
}

/** The closed loop that a certificate speaks of. */
export interface CertifiedLoop {
  readonly design: Design;
  /** Of the planner that is to be flown. */
  readonly settings: Settings;
  readonly bounds: Bounds;
  /** Controller steps per plan. */
  readonly holds: number;
  /** The largest norm of a planned input. Without a finite one, nothing bounds the motion between two plans. */
  readonly inputSize: number;
}

export function withoutNoise(planner: PlannerOptions): PlannerOptions {
  return { ...planner, system: { ...planner.system, noise: undefined } };
}

/** Refuses a model that the bounds say nothing of. */
export function checkCertifiable({ system }: PlannerOptions): void {
  readSystem(system, 'planner.system', 'uncertainty is certified for no other');
}

function largestInput({ options: { inputLimits }, layout }: Settings): number {
  const { min, max } = readRange(inputLimits, 'planner.inputLimits', layout.inputCount);
  const corner = norm(min.map((lower, i) => Math.max(-lower, max[i])));
  return Math.min(corner, readBounds(inputLimits?.norm, 'planner.inputLimits.norm', 1, Infinity)[0]);
}

function readHolds(design: Design, dt: number): number {
  const holds = Math.round(dt / design.samplePeriod);
  const most = Math.min(MOST_HOLDS, Math.floor(MOST_KERNEL_ENTRIES / design.system.stateCount ** 2));
  if (Math.abs(holds * design.samplePeriod - dt) <= WHOLE_TOLERANCE * dt && holds <= most) return holds;
  const expected = `planner.dt (${dt}) over a whole number of at most ${most}`;
  throw new InputError('controller.samplePeriod', String(design.samplePeriod), expected);
}

export function readLoop({ planner, design, uncertainty, mission }: CertifierOptions): CertifiedLoop {
  checkCertifiable(planner);
  // A period's bound is centred on the nominal law under the controller's gain. A mission's counts the robot's noise
  // itself, and a planner that knew of that noise would shift each obstacle's one sample by a draw of it.
  const feedback = { gain: design.gain, samplePeriod: design.samplePeriod };
  const settings = readSettings(mission ? withoutNoise(planner) : { ...planner, feedback });
  const bounds = readUncertaintyBounds(uncertainty, 'uncertainty', design.system.stateCount);
  const inputSize = largestInput(settings);
  if (inputSize === Infinity && (mission ?? grows(bounds))) {
    const subject = mission ? 'a mission' : 'uncertainty that grows with the state';
    throw new InputError('planner.inputLimits', 'an input without a limit', `finite limits, to certify ${subject}`);
  }
  return { design, settings, bounds, holds: readHolds(design, planner.dt), inputSize };
}
