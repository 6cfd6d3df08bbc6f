import { Grade } from './feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from './problem.js';
import { SAME_SEVERITY } from './tuning.js';

/** A path, with what the true problem makes of it. */
export interface Candidate {
  readonly path: Path;
  readonly grade: Grade;
  /** How badly it touches, or else breaks the limits. */
  readonly severity: number;
  readonly cost: number;
  /** The cost and the penalty for what is missing from the margins, the back-off included. */
  readonly merit: number;
  /** That penalty without the back-off. */
  readonly violation: number;
  /** Whether it violates a constraint at the first stage, which a choice of sides seldom mends. */
  readonly isTooLate: boolean;
  /** Per obstacle: its multipliers, weighted by how far ahead they lie. Missing where it does not touch the path. */
  readonly multipliers: number[];
  /** The obstacle that the path ends pressed against, with the detour still to come, or -1. */
  blocker: number;
  isConverged: boolean;
  isBraking: boolean;
}

type Judge = Pick<PlanningProblem, 'feasibility' | 'objective'>;

/** Describes a path that the problem has just checked. */
export function candidateOf({ feasibility, objective }: Judge, path: Path): Candidate {
  const { grade, violation, shortfall, isTooLate } = feasibility;
  const cost = objective.cost(path);
  return {
    path,
    grade,
    severity: grade === Grade.touching ? feasibility.harm : feasibility.excess,
    cost,
    merit: cost + shortfall,
    violation,
    isTooLate,
    multipliers: [],
    blocker: -1,
    isConverged: false,
    isBraking: false,
  };
}

/** Checks a path against every constraint, and describes it. */
export function judge(problem: Judge, path: Path): Candidate {
  problem.feasibility.check(path, undefined);
  return candidateOf(problem, path);
}

export function isSafe(candidate: Candidate | undefined): boolean {
  return candidate !== undefined && candidate.grade <= Grade.shortOfBackoff;
}

/** By all that matters more than the merit: negative if the first is safer, and 0 if they are about as safe. */
export function compareSafety(first: Candidate, second: Candidate): number {
  const difference = first.severity - second.severity;
  const isSame = Math.abs(difference) <= SAME_SEVERITY * Math.min(first.severity, second.severity);
  return first.grade - second.grade || (isSame ? 0 : difference);
}

export function isBetter(candidate: Candidate, other: Candidate | undefined): boolean {
  return !other || (compareSafety(candidate, other) || candidate.merit - other.merit) < 0;
}
