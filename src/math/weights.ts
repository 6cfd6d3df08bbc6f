import { InputError } from '../input/errors.js';
import { symmetricEigen } from './decompose.js';
import { type Matrix, diagonal, largestEntry, multiply, subtract, symmetrize, transpose } from './matrix.js';
import { readSquare } from './read.js';

/** Lets through the asymmetry of a matrix that was printed to six digits. */
const SYMMETRY_TOLERANCE = 1e-5;
const DEFINITENESS_TOLERANCE = 1e-10;

/** Reads a symmetric weight, and refuses one that is not as definite as it must be. */
export function readWeight(value: unknown, field: string, size: number, kind: 'definite' | 'semidefinite'): Matrix {
  const given = readSquare(value, field, size);
  const expected = `a symmetric positive ${kind} matrix`;
  // With a unit diagonal, the checks do not depend on the units of the entries.
  const balance = diagonal(Array.from({ length: size }, (_, i) => 1 / Math.sqrt(Math.abs(given.get(i, i)) || 1)));
  const balanced = multiply(balance, given, balance);
  if (largestEntry(subtract(balanced, transpose(balanced))) > SYMMETRY_TOLERANCE) {
    throw new InputError(field, 'a matrix that is not symmetric', expected);
  }
  const weight = symmetrize(given);
  const floor = kind === 'definite' ? DEFINITENESS_TOLERANCE : -DEFINITENESS_TOLERANCE;
  if (symmetricEigen(symmetrize(balanced)).values[0] < floor) {
    throw new InputError(
      field,
      `an eigenvalue of ${Number(symmetricEigen(weight).values[0].toPrecision(4))}`,
      expected,
    );
  }
  return weight;
}
