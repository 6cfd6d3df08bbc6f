import { Grade } from './feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from './problem.js';

/** A path, with what the true problem makes of it. */
export interface Candidate {
  readonly path: Path;
  readonly grade: Grade;
  readonly cost: number;
  /** The cost and the penalty for any violation, the back-off's included. */
  readonly merit: number;
  /** The penalty without the back-off. */
  readonly violation: number;
  /** Whether it violates a constraint at the first stage, which a choice of sides seldom mends. */
  readonly isTooLate: boolean;
  /** Per obstacle: its multipliers, weighted by how far ahead they lie. Missing where it does not touch the path. */
  readonly multipliers: number[];
  /** The obstacle that the path ends pressed against, with the detour still to come, or -1. */
  blocker: number;
  isConverged: boolean;
}

/** Describes a path that the problem has just checked. */
export function candidateOf(
  { feasibility, objective }: Pick<PlanningProblem, 'feasibility' | 'objective'>,
  path: Path,
): Candidate {
  const { grade, violation, shortfall, isTooLate } = feasibility;
  const cost = objective.cost(path);
  return {
    path,
    grade,
    cost,
    merit: cost + shortfall,
    violation,
    isTooLate,
    multipliers: [],
    blocker: -1,
    isConverged: false,
  };
}

export function isSafe(candidate: Candidate | undefined): boolean {
  return candidate !== undefined && candidate.grade !== Grade.violating;
}

export function isBetter(candidate: Candidate, other: Candidate | undefined): boolean {
  if (!other) return true;
  return candidate.grade === other.grade ? candidate.merit < other.merit : candidate.grade < other.grade;
}
