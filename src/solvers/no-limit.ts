import type { Problem } from './problem.js';

/** By the custom of MPS files and of most solvers, a limit this far out stands for none. */
const NO_LIMIT = 1e20;

function widened<List extends Problem['lower']>(list: List, length: number, sign: 1 | -1): List | Float64Array {
  for (let i = 0; list !== undefined && i < length; i++) {
    if (sign * list[i] < NO_LIMIT || !Number.isFinite(list[i])) continue;
    return Float64Array.from({ length }, (_, k) => (sign * list[k] < NO_LIMIT ? list[k] : sign * Infinity));
  }
  return list;
}

/** The problem with infinities for the limits that stand for none. It is copied only if it has any. */
export function withInfiniteLimits(problem: Problem): Problem {
  const rowLower = widened(problem.rowLower, problem.rowCount, -1);
  const rowUpper = widened(problem.rowUpper, problem.rowCount, 1);
  const lower = widened(problem.lower, problem.variableCount, -1);
  const upper = widened(problem.upper, problem.variableCount, 1);
  const hasSameRows = rowLower === problem.rowLower && rowUpper === problem.rowUpper;
  if (hasSameRows && lower === problem.lower && upper === problem.upper) return problem;
  return { ...problem, rowLower, rowUpper, lower, upper };
}
