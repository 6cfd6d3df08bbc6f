import * as z from 'zod';
import { bounded, oneOrMany } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import type { MatrixLike, VectorLike } from '../../math/read.js';
import { LONGEST_NAME, type StateKey, noiseSchema, stateKeySchema } from '../states.js';

const MODEL_NAMES = ['unicycle', 'differential-drive', 'bicycle', 'quadrotor'] as const;
export const MODEL_LIMITS = { parameters: 1_000, substeps: 100 } as const;

/** The lists are the model's own copies, and are used again. */
export type ModelFunction<Result> = (state: number[], input: number[], parameters: Record<string, number>) => Result;

interface CommonDescription {
  /** Named numbers. A request may give other values. */
  parameters?: Record<string, number>;
  /** n rows, and one column per independent Brownian motion. None by default. */
  noise?: MatrixLike;
  /** Classical Runge-Kutta steps in a stage. 1 by default. */
  substeps?: number;
}

/** dX = dynamics(X, U) dt + noise dW. */
export interface NonlinearDescription extends CommonDescription {
  states: readonly string[] | string;
  inputs: readonly string[] | string;
  position: readonly StateKey[] | StateKey;
  /** The states whose errors are taken the short way round. */
  angles?: readonly StateKey[] | StateKey;
  /** A formula for each state's rate, or a function that gives all the rates. */
  dynamics: readonly string[] | string | ModelFunction<VectorLike>;
  /** A function's derivatives by the state (n x n) and by the input (n x m). Differences are used without it. */
  jacobian?: ModelFunction<{ A: MatrixLike; B: MatrixLike } | readonly [MatrixLike, MatrixLike]>;
  /** `dynamics` gives the next stage's state, and not a rate. */
  discrete?: boolean;
}

export interface NamedDescription extends CommonDescription {
  model: (typeof MODEL_NAMES)[number];
}

const name = z.string().min(1).max(LONGEST_NAME);

const isFunction = (value: unknown): boolean => typeof value === 'function';
/** No file can hold a function, so its JSON Schema allows nothing. */
const modelFunction = <Result>(): z.ZodCustom<ModelFunction<Result>> =>
  z.custom<ModelFunction<Result>>(isFunction, 'a function').meta({ not: {} });

const common = {
  parameters: z.record(name, bounded).optional(),
  noise: noiseSchema.optional(),
  substeps: z.int().min(1).max(MODEL_LIMITS.substeps).optional(),
};

export const formulaSchema = z.strictObject({
  states: oneOrMany(name, LIMITS.states),
  inputs: oneOrMany(name, LIMITS.inputs),
  position: oneOrMany(stateKeySchema, LIMITS.positionDimensions),
  angles: oneOrMany(stateKeySchema, LIMITS.states).optional(),
  dynamics: oneOrMany(z.string(), LIMITS.states),
  discrete: z.boolean().optional(),
  ...common,
}) satisfies z.ZodType<NonlinearDescription>;

export const nonlinearSchema = formulaSchema.extend({
  dynamics: z.union([...formulaSchema.shape.dynamics.options, modelFunction<VectorLike>()]),
  jacobian: modelFunction<{ A: MatrixLike; B: MatrixLike }>().optional(),
}) satisfies z.ZodType<NonlinearDescription>;

export const namedSchema = z.strictObject({
  model: z.enum(MODEL_NAMES),
  ...common,
}) satisfies z.ZodType<NamedDescription>;
