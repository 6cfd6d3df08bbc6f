// DAQP's dense form of a problem, written straight into the module's memory.
import type { Task } from '../engine.js';
import { finiteLimit } from '../runtime/native-module.js';
import type { Problem, SolveResult } from '../problem.js';
import { forEachHessianEntry, isSparse } from '../sparse.js';

/**
 * Places in the module's memory. DAQP sees the variables u, where x = scale * u + centre, and each row times its
 * gain. `lower`, `upper`, `sense` and `duals` list the bounds on variables, if there are any, and then the rows.
 */
export type Layout = Record<
  | ('hessian' | 'linear' | 'scale' | 'centre' | 'x')
  | ('spans' | 'columns' | 'values' | 'rows' | 'gain')
  | ('lower' | 'upper' | 'sense' | 'duals'),
  number
>;

/** A positive diagonal Hessian leaves a problem of least distance after a change of variables: nothing to factorize. */
export type Form = 'distance' | 'quadratic' | 'linear';

const ACTIVE_AT_UPPER = 1;
const ACTIVE_AT_LOWER = 3;

export function formOf({ quadratic, variableCount }: Problem): Form {
  if (quadratic === undefined) return 'linear';
  if (isSparse(quadratic)) return 'quadratic';
  for (let j = 0; j < variableCount; j++) if (quadratic[j] === 0) return 'quadratic';
  return 'distance';
}

/** Writes the cost. Returns true if the Hessian has to be factorized again. */
export function writeCost(floats: Float64Array, at: Layout, problem: Problem, form: Form): boolean {
  const { variableCount: n, linear } = problem;
  if (form === 'distance') {
    const diagonal = problem.quadratic as ArrayLike<number>;
    const { scale, centre } = at;
    for (let j = 0; j < n; j++) {
      floats[scale + j] = diagonal[j] === 1 ? 1 : 1 / Math.sqrt(diagonal[j]);
      floats[centre + j] = linear === undefined ? 0 : -linear[j] / diagonal[j];
    }
    return false;
  }
  floats.fill(1, at.scale, at.scale + n);
  for (let j = 0; j < n; j++) floats[at.linear + j] = linear?.[j] ?? 0;
  return form === 'linear' || writeHessian(floats.subarray(at.hessian, at.hessian + n * n), problem);
}

function writeHessian(dense: Float64Array, problem: Problem): boolean {
  const n = problem.variableCount;
  let surplus = 0;
  let isChanged = false;
  for (let i = 0; i < n; i++) for (let j = i; j < n; j++) if (dense[i * n + j] !== 0) surplus++;
  forEachHessianEntry(problem, (i, j, value) => {
    if (value !== 0) surplus--;
    isChanged ||= dense[i * n + j] !== value;
  });
  if (!isChanged && surplus === 0) return false;
  dense.fill(0);
  forEachHessianEntry(problem, (i, j, value) => (dense[i * n + j] = dense[j * n + i] = value));
  return true;
}

/** Guesses from a dual that its constraint is active, but never at a limit that is not there. */
function senseOf(dual: number, lower: number, upper: number): number {
  if (dual === 0 || lower === upper) return 0;
  if (upper < Infinity && (dual > 0 || lower === -Infinity)) return ACTIVE_AT_UPPER;
  return lower > -Infinity ? ACTIVE_AT_LOWER : 0;
}

export function writeBounds(
  floats: Float64Array,
  ints: Int32Array,
  at: Layout,
  problem: Problem,
  start: SolveResult,
): void {
  for (let j = 0; j < problem.variableCount; j++) {
    const lower = problem.lower?.[j] ?? -Infinity;
    const upper = problem.upper?.[j] ?? Infinity;
    floats[at.lower + j] = finiteLimit((lower - floats[at.centre + j]) / floats[at.scale + j]);
    floats[at.upper + j] = finiteLimit((upper - floats[at.centre + j]) / floats[at.scale + j]);
    ints[2 * at.sense + j] = senseOf(start.boundDuals[j], lower, upper);
  }
}

/** Writes where each row's entries lie, and its limits, which come after those of `boundCount` bounds. */
export function writeRows(
  floats: Float64Array,
  ints: Int32Array,
  at: Layout,
  { problem, kept, keptCount }: Task,
  boundCount: number,
  startDuals: Float64Array,
): void {
  const { rows, rowLower, rowUpper } = problem;
  for (let r = 0; r < keptCount; r++) {
    const i = kept[r];
    ints[2 * (at.spans + r)] = rows.starts[i];
    ints[2 * (at.spans + r) + 1] = rows.starts[i + 1];
    floats[at.lower + boundCount + r] = finiteLimit(rowLower[i]);
    floats[at.upper + boundCount + r] = finiteLimit(rowUpper[i]);
    ints[2 * at.sense + boundCount + r] = senseOf(startDuals[i], rowLower[i], rowUpper[i]);
  }
}

/** The objective limit in DAQP's variables: moving the origin to the centre adds a constant to the cost. */
export function cutoffOf(floats: Float64Array, at: Layout, { problem, objectiveLimit }: Task): number {
  const { linear, variableCount } = problem;
  let cutoff = objectiveLimit;
  if (linear !== undefined) for (let j = 0; j < variableCount; j++) cutoff -= (linear[j] * floats[at.centre + j]) / 2;
  return cutoff;
}

export function readSolution(
  floats: Float64Array,
  at: Layout,
  task: Task,
  boundCount: number,
  result: SolveResult,
): void {
  const { x, boundDuals, rowDuals } = result;
  const { scale, centre, duals } = at;
  for (let j = 0; j < x.length; j++) {
    x[j] = floats[scale + j] * floats[at.x + j] + floats[centre + j];
    boundDuals[j] = boundCount === 0 ? 0 : floats[duals + j] / floats[scale + j];
  }
  for (let r = 0; r < task.keptCount; r++)
    rowDuals[task.kept[r]] = floats[at.gain + r] * floats[duals + boundCount + r];
}
