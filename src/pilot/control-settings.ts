import { lqrGain } from '../control/lqr.js';
import { type ActuatorLimits, Saturation } from '../control/saturation.js';
import { InputError } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { type Matrix, zeros } from '../math/matrix.js';
import { checkCount } from '../math/read.js';
import { readWeight } from '../math/weights.js';
import { type DesignDescription, type Law, readLaw, sampleModel, slopesOf } from '../model/design.js';
import type { Dynamics } from '../model/dynamics.js';
import type { PlannerOptions } from '../planner/request/options.js';
import type { PilotController } from './options.js';

/** Lets through a period that was printed to six digits, such as 1/300. */
const WHOLE_TOLERANCE = 1e-5;

/** A pilot's controller, checked against its planner, with the defaults filled in. */
export interface ControlSettings {
  readonly description: DesignDescription;
  readonly law: Law;
  readonly saturation: Saturation;
  /** Controller steps per plan. */
  readonly holds: number;
  readonly weights: { Q: Matrix; R: Matrix; Qf: Matrix };
  /** Whether the gain follows the plan. Then the law's own is zero. */
  readonly isScheduled: boolean;
}

/** A delay, in sample periods. */
export interface DelaySteps {
  readonly whole: number;
  readonly share: number;
}

/** A discrete model has only whole steps, so its delay is rounded. */
export function readDelay(seconds: number, { dt, isDiscrete }: Dynamics, field: string): DelaySteps {
  const steps = isDiscrete ? Math.round(seconds / dt) : seconds / dt;
  checkCount(Math.ceil(steps), LIMITS.delaySteps, field, 'sample periods');
  const whole = Math.floor(steps + WHOLE_TOLERANCE);
  return { whole, share: steps - whole > WHOLE_TOLERANCE ? steps - whole : 0 };
}

export function boxAndNorm({ min, max, norm }: ActuatorLimits = {}): ActuatorLimits {
  return { min, max, norm };
}

function readHolds(dt: number, samplePeriod: number, { isDiscrete }: Dynamics): number {
  const holds = Math.round(dt / samplePeriod);
  checkCount(holds, LIMITS.holds, 'controller.samplePeriod', 'controller steps per plan');
  if (Math.abs(holds * samplePeriod - dt) <= WHOLE_TOLERANCE * dt && (holds === 1 || !isDiscrete)) return holds;
  const expected = isDiscrete ? ', which is the only step that a discrete model has' : ' over a whole number';
  throw new InputError('controller.samplePeriod', String(samplePeriod), `planner.dt (${dt})${expected}`);
}

function readWeights({ cost }: PlannerOptions, { stateCount, inputCount }: Dynamics): ControlSettings['weights'] {
  const Q = readWeight(cost.Q, 'planner.cost.Q', stateCount, 'semidefinite');
  const R = readWeight(cost.R, 'planner.cost.R', inputCount, 'definite');
  const isOwn = cost.Qf !== undefined && cost.Qf !== 'riccati';
  return { Q, R, Qf: isOwn ? readWeight(cost.Qf, 'planner.cost.Qf', stateCount, 'semidefinite') : Q };
}

function defaultGain(model: Dynamics, { Q, R }: ControlSettings['weights']): Matrix {
  const gain = model.isLinear ? lqrGain(slopesOf(model, 'linearize'), Q, R) : zeros(model.inputCount, model.stateCount);
  if (gain) return gain;
  throw new InputError('controller.gain', 'nothing', "a gain, since the planner's weights give none that stabilizes");
}

/** Both have passed their schemas. */
export function readControl(
  planner: PlannerOptions,
  controller: PilotController,
  systemField: string = 'planner.system',
): ControlSettings {
  const { samplePeriod, l1, inputLimits } = controller;
  const fieldOf = (key: string): string => (key === 'system' ? systemField : `controller.${key}`);
  const model = sampleModel({ system: planner.system, samplePeriod }, fieldOf);
  const holds = readHolds(planner.dt, samplePeriod, model);
  const weights = readWeights(planner, model);
  const description = {
    system: planner.system,
    gain: controller.gain ?? defaultGain(model, weights),
    samplePeriod,
    l1,
  };
  const limitsField = `${inputLimits ? 'controller' : 'planner'}.inputLimits`;
  return {
    description,
    law: readLaw(description, fieldOf, model),
    saturation: new Saturation(boxAndNorm(inputLimits ?? planner.inputLimits), limitsField, model.inputCount),
    holds,
    weights,
    isScheduled: controller.gain === undefined && !model.isLinear,
  };
}
