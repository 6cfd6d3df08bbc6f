import { type Candidate, candidateOf, isBetter, isSafe } from '../problem/candidate.js';
import type { Anchors } from './risk-working-set.js';
import { cuts } from './cuts.js';
import type { Encoder } from './encoder.js';
import { Grade } from '../problem/feasibility.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { type Scope, Subproblem } from './subproblem.js';
import { HOPE, MOST_ROUNDS, RELAXED_TOLERANCE } from './tuning.js';

export interface LocalGoal extends Scope {
  /** Whether constraints that cannot be met may give way. */
  readonly mayRelax: boolean;
  /** The rounds stop once they cannot hope to come below this merit. */
  readonly cutoff: number;
  /** A round is given up as soon as its detour, the cost above the unconstrained optimum's, must pass this. */
  readonly longestDetour: number;
}

/** Sequential convexification: from any anchors to a local optimum on the same side of each obstacle. */
export class SequentialConvexification {
  readonly subproblem: Subproblem;

  constructor(private readonly problem: PlanningProblem) {
    this.subproblem = new Subproblem(problem);
  }

  /** A local optimum of the whole problem, relaxed if it must be. */
  optimize(anchors: Anchors, encoder: Encoder, tolerance: number): Candidate | undefined {
    const goal = { encoder, tolerance, ignored: undefined, mayRelax: true, cutoff: Infinity, longestDetour: Infinity };
    // Cuts describe the same set, and a solver that an epigraph defeats can often take them.
    return this.run(anchors, goal) ?? (encoder === cuts ? undefined : this.run(anchors, { ...goal, encoder: cuts }));
  }

  /** Optimizes again from a plan, and keeps it if that gives nothing as safe. */
  polish(plan: Candidate, encoder: Encoder, tolerance: number): Candidate {
    const polished = this.optimize({ base: plan.path }, encoder, tolerance);
    if (polished && (polished.grade === Grade.clear || isBetter(polished, plan))) return polished;
    return polished ? plan : { ...plan, isConverged: plan.isConverged && this.problem.budget.canStartRound };
  }

  /** The best path met on the way, if there is one. */
  run(anchors: Anchors, goal: LocalGoal): Candidate | undefined {
    const { subproblem, problem } = this;
    const { budget } = problem;
    let best: Candidate | undefined;
    for (let round = 0; round < MOST_ROUNDS && budget.canStartRound; round++) {
      budget.stats.rounds++;
      // Replace each risk constraint by a convex one that implies it, and solve.
      subproblem.convexify(anchors, goal);
      const isSolved = (!best || isSafe(best)) && subproblem.solve(goal.longestDetour);
      if (!isSolved && !(goal.mayRelax && subproblem.solveSoftly())) break;
      const gap = subproblem.risks.gap(subproblem.path, subproblem.program);
      const next = candidateOf(problem, best ? subproblem.path : subproblem.path.slice());
      if (!Number.isFinite(next.merit)) break;

      // Keep the better path, and stop if another round has next to nothing to gain.
      const gain = best && isSafe(best) === isSafe(next) ? best.merit - next.merit : isSafe(best) ? 0 : Infinity;
      const isProgress = gain > 0;
      best = !best || isProgress ? this.keep(next, best?.path) : best;
      const share = Math.max(isSafe(next) ? goal.tolerance : RELAXED_TOLERANCE, problem.tuning.tightening);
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
    const { list, count } = this.subproblem.risks;
    storage?.set(solution.path);
    const kept = storage ? { ...solution, path: storage } : solution;
    for (let i = 0; i < count; i++) {
      const { obstacle, stage, multiplier } = list[i];
      if (multiplier <= 0) continue;
      kept.multipliers[obstacle] = (kept.multipliers[obstacle] ?? 0) + multiplier * stage;
      if (stage === this.problem.layout.horizon) kept.blocker = obstacle;
    }
    return kept;
  }
}
