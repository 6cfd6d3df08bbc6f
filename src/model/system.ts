import * as z from 'zod';
import { InputError } from '../input/errors.js';
import type { Matrix } from '../math/matrix.js';
import type { Dynamics } from './dynamics.js';
import { type LinearDescription, linearSchema, readLinearModel } from './linear-description.js';
import { type AffineStage, LinearDynamics } from './linear-dynamics.js';
import {
  type NamedDescription,
  type NonlinearDescription,
  formulaSchema,
  namedSchema,
  nonlinearSchema,
} from './nonlinear/description.js';
import { NonlinearDynamics } from './nonlinear/nonlinear-dynamics.js';
import { readNonlinearModel } from './nonlinear/read.js';

/** The nominal model: matrices, formulas, functions or a name. */
export type SystemDescription = LinearDescription | NonlinearDescription | NamedDescription;

export const systemSchema = z.union([
  linearSchema,
  nonlinearSchema,
  namedSchema,
]) satisfies z.ZodType<SystemDescription>;
/** What a file can hold: every form but functions. */
export const storedSystemSchema = z.union([linearSchema, formulaSchema, namedSchema]);

function isLinearDescription(description: SystemDescription): description is LinearDescription {
  return 'A' in description;
}

/** Reads a description that has passed `systemSchema`. Matrices by stage must number `horizon`, if it is given. */
export function readDynamics(description: SystemDescription, dt: number, field: string, horizon?: number): Dynamics {
  return isLinearDescription(description)
    ? new LinearDynamics(readLinearModel(description, field, horizon), dt)
    : new NonlinearDynamics(readNonlinearModel(description, field), dt);
}

/** Why the model is undefined at a state and an input, as the "found" part of a message. Nothing if it is defined. */
export function faultAt(dynamics: Dynamics, state: Float64Array, input: Float64Array): string | undefined {
  return dynamics instanceof NonlinearDynamics ? dynamics.faultAt(state, input) : undefined;
}

/** A linear model in continuous time that is the same at every stage. */
export interface LinearSystem extends AffineStage {
  readonly noise: Matrix;
  readonly position: Matrix;
  readonly angles: readonly number[];
  readonly stateCount: number;
  readonly inputCount: number;
  /** Of the position. */
  readonly dimension: number;
}

/** Reads a description that has passed `systemSchema`, and refuses any other kind of model with `reason`. */
export function readSystem(description: SystemDescription, field: string, reason: string = ''): LinearSystem {
  const refusal = (found: string): InputError =>
    new InputError(field, found, `a linear model with constant matrices in continuous time${reason && `: ${reason}`}`);
  if (!isLinearDescription(description)) throw refusal('a nonlinear model');
  const { stages, isDiscrete, ...rest } = readLinearModel(description, field);
  if (isDiscrete) throw refusal('a discrete model');
  if (stages.length > 1) throw refusal('a model that varies by stage');
  const [stateCount, inputCount] = stages[0].B.shape;
  return { ...stages[0], ...rest, stateCount, inputCount, dimension: rest.position.shape[0] };
}
