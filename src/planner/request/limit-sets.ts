import { InputError, describe } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { rowOf } from '../../math/matrix.js';
import { checkCount, readBounds, readMatrix, readRange } from '../../math/read.js';
import { norm } from '../../math/vector.js';
import type { Solver } from '../../solvers/problem.js';
import type { SetLimits } from './options.js';

/** lower <= coefficients' y <= upper. */
export interface Slab {
  readonly coefficients: Float64Array;
  lower: number;
  readonly upper: number;
  readonly field: string;
  lowerField?: string;
}

/** A convex set of inputs or of states. */
export interface LimitSet {
  readonly field: string;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** The polytope's rows. */
  readonly rows: readonly Slab[];
  /** The box's sides and the rows together. */
  readonly slabs: readonly Slab[];
}

function emptySetError(field: string): InputError {
  return new InputError(field, 'an empty set', 'limits that some point meets');
}

/** Opposite rows become one slab, so that an equality written as two rows is known for one. */
function readRows(limits: SetLimits, field: string, size: number): Slab[] {
  if (limits.A === undefined && limits.b === undefined) return [];
  const A = readMatrix(limits.A, `${field}.A`, undefined, size);
  checkCount(A.shape[0], LIMITS.faces, `${field}.A`, 'rows');
  if (limits.b === undefined) throw new InputError(`${field}.b`, 'nothing', `a list of ${A.shape[0]}`);
  const slabs: Slab[] = [];
  readBounds(limits.b, `${field}.b`, A.shape[0], Infinity).forEach((upper, i) => {
    const coefficients = rowOf(A, i);
    if (norm(coefficients) === 0 && upper < 0) throw emptySetError(field);
    if (norm(coefficients) === 0 || upper === Infinity) return;
    const opposite = slabs.find(
      (slab) => slab.lower === -Infinity && slab.coefficients.every((entry, j) => entry === -coefficients[j]),
    );
    if (!opposite) slabs.push({ coefficients, lower: -Infinity, upper, field: `${field}.b[${i}]` });
    else if (-upper > opposite.upper) throw emptySetError(field);
    else Object.assign(opposite, { lower: -upper, lowerField: `${field}.b[${i}]` });
  });
  return slabs;
}

export function readLimitSet(limits: SetLimits, field: string, size: number): LimitSet {
  const { min, max } = readRange(limits, field, size);
  const sides = Array.from(min, (lower, i) => ({
    coefficients: min.map((_, j) => (i === j ? 1 : 0)),
    lower,
    upper: max[i],
    field: `${field}.max[${i}]`,
    lowerField: `${field}.min[${i}]`,
  })).filter(({ lower, upper }) => lower > -Infinity || upper < Infinity);
  const rows = readRows(limits, field, size);
  return { field, min, max, rows, slabs: [...sides, ...rows] };
}

/** A limit on a norm, which is infinite when there is none. */
export function readNormLimit(value: number | undefined, field: string): number {
  if (value === undefined || (typeof value === 'number' && value > 0)) return value ?? Infinity;
  throw new InputError(field, describe(value), 'a number above 0');
}

/** The set's point nearest to the origin. An empty set is refused. */
export function smallestPoint({ field, min, max, rows }: LimitSet, solver: Solver): Float64Array {
  if (rows.length === 0) return min.map((lower, i) => Math.min(Math.max(0, lower), max[i]));
  const size = min.length;
  const lengths = rows.map(({ coefficients }) => norm(coefficients));
  // The solver's tolerance is absolute, so it gets the set at about unit size.
  const distances = rows.map(({ lower, upper }, i) => Math.max(lower, -upper) / lengths[i]);
  const unit = Math.max(0, ...distances, ...min, ...max.map((upper) => -upper)) || 1;
  const { status, x } = solver.solve({
    variableCount: size,
    rowCount: rows.length,
    quadratic: min.map(() => 1),
    rows: {
      starts: Array.from({ length: rows.length + 1 }, (_, i) => i * size),
      columns: rows.flatMap(() => Array.from(min.keys())),
      values: rows.flatMap(({ coefficients }, i) => Array.from(coefficients, (entry) => entry / lengths[i])),
    },
    rowLower: rows.map(({ lower }, i) => lower / lengths[i] / unit),
    rowUpper: rows.map(({ upper }, i) => upper / lengths[i] / unit),
    lower: min.map((lower) => lower / unit),
    upper: max.map((upper) => upper / unit),
  });
  const point = min.map((_, i) => x[i] * unit);
  solver.reset();
  if (status === 'infeasible') throw emptySetError(field);
  return point;
}
