import type { Candidate } from './candidate.js';
import { endsParked } from './encounter.js';
import type { Model } from './model.js';

/** Plans this close are equally good, and rounding must not choose between them. */
const TIE = 1e-4;
/** How many times longer a parked path is taken to linger than one that is only blocked. */
const PARKED = 100;

export interface ContestRules {
  /** The share by which a candidate must beat the incumbent. */
  readonly gain: number;
  /** The stages that a path which ends blocked is taken to stay so. */
  readonly lingering: number;
}

/** The best plan of a search, and what it takes to beat it. */
export class Contest {
  /** The score that a candidate of the same grade must stay below. */
  bar: number;

  constructor(
    private readonly model: Model,
    private readonly rules: ContestRules,
    public best: Candidate | undefined,
  ) {
    this.bar = best ? this.scoreOf(best, rules.gain) : Infinity;
  }

  /** Demands that a candidate save at least a share of what the best plan costs above `floor`. */
  demandSaving(share: number, floor: number): void {
    if (this.best) this.bar = Math.min(this.bar, floor + (1 - share) * (this.scoreOf(this.best, 0) - floor));
  }

  /** Whether a candidate, or one that adds constraints to it, could still win. */
  mayWin({ grade, merit }: Candidate): boolean {
    return !this.best || grade < this.best.grade || (grade === this.best.grade && merit < this.bar);
  }

  offer(candidate: Candidate): void {
    const isSameGrade = candidate.grade === this.best?.grade;
    if (!this.mayWin(candidate) || (isSameGrade && this.scoreOf(candidate, 0) >= this.bar)) return;
    this.best = candidate;
    this.bar = this.scoreOf(candidate, TIE);
  }

  /** A path that ends blocked has cost still to come, and one that ends parked would never stop paying it. */
  private scoreOf({ merit, blocker, path }: Candidate, discount: number): number {
    const { model, rules } = this;
    const stages = blocker < 0 ? 0 : rules.lingering * (endsParked(model, blocker, path) ? PARKED : 1);
    const score = merit + stages * model.objective.lingeringCost(path);
    return score - discount * Math.abs(score);
  }
}
