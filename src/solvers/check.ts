// These checks run before every solve, so they are plain loops that build no text until one fails.
import { InputError, describe, isList } from '../input/errors.js';
import type { Cones, Problem, SolveOptions, SparseMatrix } from './problem.js';
import { isSparse } from './sparse.js';

function checkObject(value: unknown, field: string, expected: string): void {
  if (typeof value !== 'object' || value === null) throw new InputError(field, describe(value), expected);
}

function checkCount(count: number, least: number, field: string): void {
  if (!Number.isInteger(count) || count < least) {
    throw new InputError(field, describe(count), `a whole number, at least ${least}`);
  }
}

function checkLength(list: ArrayLike<number>, length: number, field: string, part: string = ''): void {
  if (!isList(list) || list.length < length) {
    throw new InputError(field + part, describe(list), `a list of at least ${length}`);
  }
}

function checkNumbers(list: ArrayLike<number>, length: number, field: string): void {
  checkLength(list, length, field);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(list[i])) throw new InputError(`${field}[${i}]`, describe(list[i]), 'a finite number');
  }
}

function checkLimits(list: ArrayLike<number>, length: number, none: number, field: string): void {
  checkLength(list, length, field);
  for (let i = 0; i < length; i++) {
    if (list[i] !== none && !Number.isFinite(list[i])) {
      throw new InputError(`${field}[${i}]`, describe(list[i]), `a finite number, or ${none} for no limit`);
    }
  }
}

function checkLayout(matrix: SparseMatrix, rowCount: number, field: string): void {
  checkObject(matrix, field, 'an object with starts, columns and values');
  if (rowCount === 0) return;
  const { starts, columns, values } = matrix;
  checkLength(starts, rowCount + 1, field, '.starts');
  for (let i = 0, least = 0; i <= rowCount; least = starts[i++]) {
    if (!Number.isInteger(starts[i]) || starts[i] < least) checkCount(starts[i], least, `${field}.starts[${i}]`);
  }
  checkLength(columns, starts[rowCount], field, '.columns');
  checkLength(values, starts[rowCount], field, '.values');
}

function checkEntries(matrix: SparseMatrix, rowCount: number, width: number, field: string, isUpper = false): void {
  const { starts, columns, values } = matrix;
  for (let i = 0; i < rowCount; i++) {
    let least = isUpper ? i : 0;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
      const column = columns[k];
      if (column < least || column >= width || !Number.isInteger(column)) {
        const order = isUpper ? 'rising from the diagonal' : 'rising along a row';
        const expected = `a whole number from ${least} to ${width - 1}, ${order}`;
        throw new InputError(`${field}.columns[${k}]`, describe(column), expected);
      }
      if (!Number.isFinite(values[k]))
        throw new InputError(`${field}.values[${k}]`, describe(values[k]), 'a finite number');
      least = column + 1;
    }
  }
}

function diagonalError(field: string, value: number): InputError {
  return new InputError(field, describe(value), 'a finite number, at least 0, on the diagonal');
}

function checkQuadratic(quadratic: NonNullable<Problem['quadratic']>, size: number): void {
  checkObject(quadratic, 'problem.quadratic', 'a list, or an object with starts, columns and values');
  if (!isSparse(quadratic)) {
    checkLength(quadratic, size, 'problem.quadratic');
    for (let j = 0; j < size; j++) {
      if (!Number.isFinite(quadratic[j]) || quadratic[j] < 0)
        throw diagonalError(`problem.quadratic[${j}]`, quadratic[j]);
    }
    return;
  }
  checkLayout(quadratic, size, 'problem.quadratic');
  checkEntries(quadratic, size, size, 'problem.quadratic', true);
  const { starts, columns, values } = quadratic;
  for (let j = 0; j < size; j++) {
    const k = starts[j];
    if (k < starts[j + 1] && columns[k] === j && values[k] < 0) {
      throw diagonalError(`problem.quadratic.values[${k}]`, values[k]);
    }
  }
}

export function coneRowCount(cones: Cones | undefined): number {
  return cones === undefined ? 0 : cones.sizes.reduce((sum, size) => sum + size, 0);
}

function checkCones(cones: Cones, width: number): void {
  checkObject(cones, 'problem.cones', 'an object with sizes, matrix and offset');
  checkLength(cones.sizes, 0, 'problem.cones.sizes');
  cones.sizes.forEach((size, i) => checkCount(size, 1, `problem.cones.sizes[${i}]`));
  checkLayout(cones.matrix, coneRowCount(cones), 'problem.cones.matrix');
  checkEntries(cones.matrix, coneRowCount(cones), width, 'problem.cones.matrix');
  checkNumbers(cones.offset, coneRowCount(cones), 'problem.cones.offset');
}

export function checkRowEntries({ rows, rowCount, variableCount }: Problem): void {
  checkEntries(rows, rowCount, variableCount, 'problem.rows');
}

/** Checks all but the entries of the rows, which take far longer than the rest. */
export function checkOutline(problem: Problem): void {
  checkObject(problem, 'problem', 'an object');
  const { variableCount, rowCount, quadratic, linear, lower, upper, cones } = problem;
  checkCount(variableCount, 1, 'problem.variableCount');
  checkCount(rowCount, 0, 'problem.rowCount');
  if (quadratic !== undefined) checkQuadratic(quadratic, variableCount);
  if (linear !== undefined) checkNumbers(linear, variableCount, 'problem.linear');
  checkLayout(problem.rows, rowCount, 'problem.rows');
  checkLimits(problem.rowLower, rowCount, -Infinity, 'problem.rowLower');
  checkLimits(problem.rowUpper, rowCount, Infinity, 'problem.rowUpper');
  if (lower !== undefined) checkLimits(lower, variableCount, -Infinity, 'problem.lower');
  if (upper !== undefined) checkLimits(upper, variableCount, Infinity, 'problem.upper');
  if (cones !== undefined) checkCones(cones, variableCount);
}

function checkStart(start: ArrayLike<number> | undefined, length: number, field: string): void {
  if (start === undefined) return;
  checkLength(start, 0, field);
  checkNumbers(start, Math.min(start.length, length), field);
}

function checkOptionalLimit(limit: number | undefined, field: string): void {
  if (limit !== undefined && (typeof limit !== 'number' || Number.isNaN(limit))) {
    throw new InputError(field, describe(limit), 'a number');
  }
}

export function checkOptions(options: SolveOptions, problem: Problem): void {
  checkObject(options, 'options', 'an object');
  checkStart(options.warmStart?.x, problem.variableCount, 'options.warmStart.x');
  checkStart(options.warmStart?.rowDuals, problem.rowCount, 'options.warmStart.rowDuals');
  checkOptionalLimit(options.timeLimitMs, 'options.timeLimitMs');
  checkOptionalLimit(options.objectiveLimit, 'options.objectiveLimit');
}
