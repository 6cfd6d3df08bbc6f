import { type Candidate, candidateOf, compareSafety, isBetter, isSafe, judge } from '../problem/candidate.js';
import type { Anchors } from './risk-working-set.js';
import { cuts } from './cuts.js';
import type { Encoder } from './encoder.js';
import { Grade } from '../problem/feasibility.js';
import { LineSearch } from './line-search.js';
import type { Path } from '../request/layout.js';
import type { PlanningProblem } from '../problem/problem.js';
import { type Scope, Subproblem } from './subproblem.js';
import {
  HASTY,
  RELAXED_WORK,
  HOPE,
  LAST_ROUNDS,
  MOST_ROUNDS,
  MOST_SETBACKS,
  MOST_SOFT_ROUNDS,
  NONLINEAR_TOLERANCE,
  RELAXED_TOLERANCE,
} from './tuning.js';

export interface LocalGoal extends Scope {
  /** Whether constraints that cannot be met at the anchors may give way. */
  readonly mayRelax: boolean;
  /** The rounds stop once they cannot hope to come below this merit. */
  readonly cutoff: number;
  /** A round is given up as soon as its detour, the cost above the unconstrained optimum's, must pass this. */
  readonly longestDetour: number;
  /** Whether the rounds may as well stop at a path. */
  readonly isMoot?: (latest: Candidate) => boolean;
}

export const WHOLE_PROBLEM = { ignored: undefined, isRough: false, cutoff: Infinity, longestDetour: Infinity } as const;

/** Sequential convexification: from any anchors to a local optimum on the same side of each obstacle. */
export class SequentialConvexification {
  readonly subproblem: Subproblem;
  private readonly lineSearch: LineSearch;
  private readonly poses: Path;

  constructor(private readonly problem: PlanningProblem) {
    this.subproblem = new Subproblem(problem);
    this.lineSearch = new LineSearch(problem, this.subproblem);
    this.poses = problem.layout.newPath();
  }

  /** A local optimum of the whole problem, relaxed if it must be. */
  optimize(anchors: Anchors, encoder: Encoder, tolerance: number, mayRelax: boolean = true): Candidate | undefined {
    const { ignored, isRough, cutoff, longestDetour } = WHOLE_PROBLEM;
    // Written out, as a spread takes microseconds.
    const goal = { encoder, tolerance, ignored, isRough, mayRelax, cutoff, longestDetour };
    // Cuts describe the same set, and a solver that an epigraph defeats can often take them.
    return this.run(anchors, goal) ?? (encoder === cuts ? undefined : this.run(anchors, { ...goal, encoder: cuts }));
  }

  /** Optimizes again from a plan, which may be a rough one, and keeps that if it gives nothing as safe. */
  polish(rough: Candidate, encoder: Encoder, tolerance: number): Candidate {
    const polished = this.optimize({ base: rough.path }, encoder, tolerance);
    if (polished?.grade === Grade.clear) return polished;
    const plan = this.finish(rough);
    if (polished && isBetter(polished, plan)) return polished;
    return { ...plan, isConverged: plan.isConverged && !this.problem.budget.stats.stoppedBy };
  }

  /** A rough plan as it really is, with its inputs within their limits. */
  finish(rough: Candidate): Candidate {
    const { multipliers, blocker, isConverged } = rough;
    return {
      ...judge(this.problem, this.problem.rollout.run(rough.path.slice(), true)),
      multipliers,
      blocker,
      isConverged,
    };
  }

  /** The best path met on the way, if there is one. */
  run(anchors: Anchors, goal: LocalGoal): Candidate | undefined {
    const { subproblem, lineSearch, problem } = this;
    const { budget, objective, feasibility, isLinear } = problem;
    const finest = Math.max(problem.tuning.tightening, isLinear ? 0 : NONLINEAR_TOLERANCE);
    let best: Candidate | undefined;
    let isPromising = true;
    const lastWork = budget.work + (goal.tolerance >= HASTY ? RELAXED_WORK : Infinity);
    // What one linearization cannot reach, the next may.
    let softRounds = isLinear || !goal.isRough ? 0 : MOST_SOFT_ROUNDS;
    lineSearch.damping = 1;
    for (let round = 0, setbacks = 0; round < MOST_ROUNDS && budget.canStartRound; round++) {
      budget.stats.rounds++;
      // Linearize the model, replace each risk constraint by a convex one that implies it, and solve.
      if (!isLinear && !objective.linearize(anchors.base, lineSearch.damping, lineSearch.origin)) {
        subproblem.complaint = 'not called, as the model is undefined or runs away along the path';
        break;
      }
      subproblem.convexify(anchors, goal);
      const isHard: boolean = isPromising && subproblem.solve(goal.longestDetour);
      if (!isHard && !goal.mayRelax && softRounds-- <= 0) return isLinear || isSafe(best) ? best : undefined;
      if (!isHard && !subproblem.solveSoftly()) break;
      let gap = subproblem.gap();

      // A linear model does what the solution says. A nonlinear one goes as far as its linearization holds.
      const path = isLinear ? subproblem.path : lineSearch.step();
      if (!isLinear) {
        gap += lineSearch.gap;
        feasibility.check(path, goal.ignored, goal.isRough);
      }
      const next = candidateOf(problem, path);
      const isMet = feasibility.isMet;
      isPromising = isHard || !isLinear || isSafe(next);
      if (!Number.isFinite(next.merit)) break;

      // Keep the better path, and stop if another round has next to nothing to gain.
      const gain = !best
        ? Infinity
        : compareSafety(next, best) === 0
          ? best.merit - next.merit
          : -compareSafety(next, best) * Infinity;
      if (!best || gain > 0) best = this.keep(next, best?.path);
      const enough =
        Math.max(isHard || isSafe(next) ? goal.tolerance : RELAXED_TOLERANCE, finest) * Math.abs(next.merit);
      const isStationary = gap <= enough && (isHard ? isMet : next.grade === Grade.shortOfBackoff);
      // On a linear model each round is at least as good as the last. A nonlinear one may need a few to get back.
      setbacks = gain > enough ? 0 : setbacks + 1;
      const isHopeless = !isPromising && !isSafe(best) && budget.work > lastWork;
      best.isConverged = isStationary || isHopeless || setbacks > (isLinear ? 0 : MOST_SETBACKS);
      if (budget.isSpent && isSafe(best) && (goal.isRough || round >= LAST_ROUNDS)) break;
      if (best.isConverged || ((isLinear || round > 0) && next.merit - HOPE * gap > goal.cutoff)) break;
      if (goal.isMoot?.(next)) break;
      anchors = isLinear ? { base: best.path } : { base: path, poses: isMet ? path : this.solutionPoses() };
    }
    return best;
  }

  /** A rollout that strays into an obstacle does not tell which side was meant. The solution that it followed does. */
  private solutionPoses(): Path {
    this.poses.set(this.subproblem.path);
    return this.poses;
  }

  /** Moves a solution into `storage`, out of the next solve's way, and notes what presses on it. */
  private keep(solution: Candidate, storage: Path | undefined): Candidate {
    const { risks, planes } = this.subproblem;
    const { layout, objective } = this.problem;
    storage?.set(solution.path);
    const kept = { ...solution, path: storage ?? solution.path.slice() };
    for (let i = 0; i < risks.count + planes.members.length; i++) {
      const { obstacle, stage, multiplier } = i < risks.count ? risks.list[i] : planes.members[i - risks.count];
      if (multiplier <= 0) continue;
      kept.multipliers[obstacle] = (kept.multipliers[obstacle] ?? 0) + (multiplier * stage) / objective.damping;
      if (stage === layout.horizon) kept.blocker = obstacle;
    }
    return kept;
  }
}
