// What every form of model says about its states.
import * as z from 'zod';
import { closest } from 'fastest-levenshtein';
import { InputError, describe } from '../input/errors.js';
import { asList, numbers } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { type Matrix, zeros } from '../math/matrix.js';
import { type MatrixLike, checkCount, readMatrix } from '../math/read.js';
import type { Dynamics } from './dynamics.js';

/** A state's name or index. */
export type StateKey = string | number;
type States = Pick<Dynamics, 'stateCount' | 'stateNames'>;

export const LONGEST_NAME = 60;
export const stateKeySchema = z.union([z.string().min(1).max(LONGEST_NAME), z.int().min(0)]);
export const noiseSchema = numbers<MatrixLike>(2, 'Diffusion matrix of n rows, one column per Brownian motion.');

export function stateIndex({ stateCount, stateNames }: States, key: StateKey, field: string): number {
  const index = typeof key === 'string' ? (stateNames?.indexOf(key) ?? -1) : key;
  if (Number.isInteger(index) && index >= 0 && index < stateCount) return index;
  const expected =
    typeof key === 'string' && stateNames
      ? `a state's name (the nearest is "${closest(key, stateNames)}")`
      : `a state's index, from 0 to ${stateCount - 1}`;
  throw new InputError(field, describe(key), expected);
}

/** Reads a list of states, none of them twice. */
export function stateIndices(
  states: States,
  keys: readonly StateKey[] | StateKey | undefined,
  field: string,
): number[] {
  const indices: number[] = [];
  for (const key of asList(keys)) {
    const at = `${field}[${indices.length}]`;
    const index = stateIndex(states, key, at);
    if (indices.includes(index)) throw new InputError(at, `${describe(key)} again`, 'each state once');
    indices.push(index);
  }
  return indices;
}

export function readNoise(noise: MatrixLike | undefined, field: string, stateCount: number): Matrix {
  const matrix = noise === undefined ? zeros(stateCount, 1) : readMatrix(noise, field, stateCount);
  checkCount(matrix.shape[1], LIMITS.states, field, 'columns');
  return matrix;
}
