// What a pilot and its planner's worker say to each other. Every call gets one reply, in order.
import { InputError } from '../../input/errors.js';
import type { PlannerOptions } from '../../planner/request/options.js';
import type { Plan } from '../../planner/request/plan.js';
import type { PackedRequest } from './packing.js';

export type Call = { create: Partial<PlannerOptions> } | { plan: PackedRequest; reset: boolean };

/** An error loses its class and its fields between threads. */
export type Failure = Pick<Error, 'name' | 'message'> & Partial<Pick<InputError, 'field' | 'found' | 'expected'>>;

export interface Reply {
  plan?: Plan;
  failure?: Failure;
}

export function failureOf(error: unknown): Failure {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  if (!(error instanceof InputError)) return { name, message };
  return { name, message, field: error.field, found: error.found, expected: error.expected };
}

export function errorOf({ name, message, field, found = '', expected = '' }: Failure): Error {
  return field === undefined ? Object.assign(new Error(message), { name }) : new InputError(field, found, expected);
}
