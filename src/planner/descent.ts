import { type Candidate, candidateOf, isSafe } from './candidate.js';
import type { Anchors } from './contacts.js';
import { Grade } from './inspection.js';
import type { Path } from './layout.js';
import type { Model } from './model.js';
import { type Scope, Subproblem } from './subproblem.js';

const MOST_ROUNDS = 200;
/** A plan that is not safe is about to be replaced, and is not worth polishing. */
const RELAXED_TOLERANCE = 1e-2;
/** The rounds to come seldom gain more than this many times the gap. */
const HOPE = 6;

export interface DescentGoal extends Scope {
  /** Whether constraints that cannot be met may give way. */
  readonly mayRelax: boolean;
  /** The descent stops once it cannot hope to come below this merit. */
  readonly cutoff: number;
  /** A round is given up as soon as its detour, the cost above the unconstrained optimum's, must pass this. */
  readonly longestDetour: number;
}

/** Sequential convexification: from any anchors to a local optimum on the same side of each obstacle. */
export class Descent {
  readonly subproblem: Subproblem;

  constructor(private readonly model: Model) {
    this.subproblem = new Subproblem(model);
  }

  /** The best path met on the way, if there is one. */
  run(anchors: Anchors, goal: DescentGoal): Candidate | undefined {
    const { subproblem, model } = this;
    const { budget } = model;
    let best: Candidate | undefined;
    for (let round = 0; round < MOST_ROUNDS && budget.canStartRound; round++) {
      budget.stats.rounds++;
      // Replace each risk constraint by a convex one that implies it, and solve.
      subproblem.convexify(anchors, goal);
      const isSolved = (!best || isSafe(best)) && subproblem.solve(goal.longestDetour);
      if (!isSolved && !(goal.mayRelax && subproblem.solveSoftly())) break;
      const gap = subproblem.contacts.gap(subproblem.path, subproblem.program);
      const next = candidateOf(model, best ? subproblem.path : subproblem.path.slice());
      if (!Number.isFinite(next.merit)) break;

      // Keep the better path, and stop if another round has next to nothing to gain.
      const gain = best && isSafe(best) === isSafe(next) ? best.merit - next.merit : isSafe(best) ? 0 : Infinity;
      const isProgress = gain > 0;
      best = !best || isProgress ? this.keep(next, best?.path) : best;
      const share = Math.max(isSafe(next) ? goal.tolerance : RELAXED_TOLERANCE, model.tuning.tightening);
      const isStationary =
        gap <= share * Math.abs(next.merit) && isSafe(next) && (isSolved || next.grade !== Grade.clear);
      best.isConverged = !isProgress || isStationary || gain <= share * Math.abs(next.merit);
      if (best.isConverged || next.merit - HOPE * gap > goal.cutoff) break;
      anchors = { base: best.path };
    }
    return best;
  }

  /** Moves a solution into `storage`, out of the next solve's way, and notes what presses on it. */
  private keep(solution: Candidate, storage: Path | undefined): Candidate {
    const { list, count } = this.subproblem.contacts;
    storage?.set(solution.path);
    const kept = storage ? { ...solution, path: storage } : solution;
    for (let i = 0; i < count; i++) {
      const { obstacle, stage, multiplier } = list[i];
      if (multiplier <= 0) continue;
      kept.pressures[obstacle] = (kept.pressures[obstacle] ?? 0) + multiplier * stage;
      if (stage === this.model.layout.horizon) kept.blocker = obstacle;
    }
    return kept;
  }
}
