import { type Candidate, compareSafety } from '../problem/candidate.js';
import { isStuck } from '../verify/blockers.js';
import type { PlanningProblem } from '../problem/problem.js';
import { STALLED, TIE } from './tuning.js';

export interface IncumbentRules {
  /** The share by which a candidate must beat the incumbent. */
  readonly gain: number;
  /** The stages that a path which ends blocked is taken to stay so. */
  readonly lingering: number;
}

/** The best plan of a search, and what it takes to beat it. */
export class Incumbent {
  /** The score that a candidate that is as safe must stay below. */
  bar: number;

  constructor(
    private readonly problem: Pick<PlanningProblem, 'layout' | 'clearances' | 'scene' | 'objective'>,
    private readonly rules: IncumbentRules,
    public best: Candidate | undefined,
  ) {
    this.bar = best ? this.scoreOf(best, rules.gain) : Infinity;
  }

  /** Demands that a candidate save at least a share of what the best plan costs above `lowerBound`. */
  demandSaving(share: number, lowerBound: number): void {
    if (this.best) this.bar = Math.min(this.bar, lowerBound + (1 - share) * (this.scoreOf(this.best, 0) - lowerBound));
  }

  /** Whether a candidate, or one that adds constraints to it, could still win. */
  mayWin(candidate: Candidate): boolean {
    return !this.best || (compareSafety(candidate, this.best) || candidate.merit - this.bar) < 0;
  }

  offer(candidate: Candidate): void {
    const isAsSafe = this.best && compareSafety(candidate, this.best) === 0;
    if (!this.mayWin(candidate) || (isAsSafe && this.scoreOf(candidate, 0) >= this.bar)) return;
    this.best = candidate;
    this.bar = this.scoreOf(candidate, TIE);
  }

  /** A path that ends blocked has cost still to come, and one that is stuck would never stop paying it. */
  private scoreOf({ merit, blocker, path }: Candidate, discount: number): number {
    const { problem, rules } = this;
    const stages = blocker < 0 ? 0 : rules.lingering * (isStuck(problem, blocker, path) ? STALLED : 1);
    const score = merit + stages * problem.objective.lingeringCost(path);
    return score - discount * Math.abs(score);
  }
}
