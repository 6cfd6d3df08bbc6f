// Judges an answer by a published optimum. It shares no code with the solvers' own verification.
import type { Problem, SolveResult } from '../../src/solvers/problem.js';

export interface Case {
  name: string;
  problem: Problem;
  /** Added to the problem's objective, and part of the optimum. */
  constant: number;
  optimum: number;
}

export const VERDICTS = ['right', 'no claim', 'wrong'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Of the objective and of each limit, as a share of its size or of 1. */
const TOLERANCE = 1e-4;

function isWithin(value: number, lower: number = -Infinity, upper: number = Infinity): boolean {
  return Math.max(lower - value, value - upper) <= TOLERANCE * Math.max(1, Math.abs(value));
}

/** Every case has a solution, so `infeasible` and `unbounded` are wrong. */
export function judge({ problem, constant, optimum }: Case, { status, x, objective }: SolveResult): Verdict {
  if (status === 'infeasible' || status === 'unbounded') return 'wrong';
  if (status !== 'solved') return 'no claim';
  const { starts, columns, values } = problem.rows;
  for (let i = 0; i < problem.rowCount; i++) {
    let value = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) value += values[k] * x[columns[k]];
    if (!isWithin(value, problem.rowLower[i], problem.rowUpper[i])) return 'wrong';
  }
  const isBounded = x.every((value, j) => isWithin(value, problem.lower?.[j], problem.upper?.[j]));
  return isBounded && isWithin(objective + constant, optimum, optimum) ? 'right' : 'wrong';
}
