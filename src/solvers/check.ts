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

function checkMatrix(matrix: SparseMatrix, rowCount: number, width: number, field: string, isUpper = false): void {
  checkObject(matrix, field, 'an object with starts, columns and values');
  if (rowCount === 0) return;
  const { starts, columns, values } = matrix;
  checkLength(starts, rowCount + 1, field, '.starts');
  for (let i = 0, least = 0; i <= rowCount; least = starts[i++]) {
    if (!Number.isInteger(starts[i]) || starts[i] < least) checkCount(starts[i], least, `${field}.starts[${i}]`);
  }
  checkLength(columns, starts[rowCount], field, '.columns');
  checkLength(values, starts[rowCount], field, '.values');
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

function negativeDiagonalError(field: string, value: number): InputError {
  return new InputError(field, describe(value), 'at least 0 on the diagonal of a positive semidefinite matrix');
}

function checkQuadratic(quadratic: NonNullable<Problem['quadratic']>, size: number): void {
  checkObject(quadratic, 'problem.quadratic', 'a list, or an object with starts, columns and values');
  if (!isSparse(quadratic)) {
    checkNumbers(quadratic, size, 'problem.quadratic');
    for (let j = 0; j < size; j++) {
      if (quadratic[j] < 0) throw negativeDiagonalError(`problem.quadratic[${j}]`, quadratic[j]);
    }
    return;
  }
  checkMatrix(quadratic, size, size, 'problem.quadratic', true);
  const { starts, columns, values } = quadratic;
  for (let j = 0; j < size; j++) {
    const k = starts[j];
    if (k < starts[j + 1] && columns[k] === j && values[k] < 0) {
      throw negativeDiagonalError(`problem.quadratic.values[${k}]`, values[k]);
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
  checkMatrix(cones.matrix, coneRowCount(cones), width, 'problem.cones.matrix');
  checkNumbers(cones.offset, coneRowCount(cones), 'problem.cones.offset');
}

export function checkProblem(problem: Problem): void {
  checkObject(problem, 'problem', 'an object');
  const { variableCount, rowCount, quadratic, linear, lower, upper, cones } = problem;
  checkCount(variableCount, 1, 'problem.variableCount');
  checkCount(rowCount, 0, 'problem.rowCount');
  if (quadratic !== undefined) checkQuadratic(quadratic, variableCount);
  if (linear !== undefined) checkNumbers(linear, variableCount, 'problem.linear');
  checkMatrix(problem.rows, rowCount, variableCount, 'problem.rows');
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

export function checkOptions(options: SolveOptions, problem: Problem): void {
  checkObject(options, 'options', 'an object');
  const { warmStart, timeLimitMs } = options;
  checkStart(warmStart?.x, problem.variableCount, 'options.warmStart.x');
  checkStart(warmStart?.rowDuals, problem.rowCount, 'options.warmStart.rowDuals');
  if (timeLimitMs !== undefined && (typeof timeLimitMs !== 'number' || Number.isNaN(timeLimitMs))) {
    throw new InputError('options.timeLimitMs', describe(timeLimitMs), 'a number of milliseconds');
  }
}
