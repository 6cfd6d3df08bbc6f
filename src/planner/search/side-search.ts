import { runDistance } from '../../math/vector.js';
import { type Candidate, isBetter, isSafe } from '../problem/candidate.js';
import { Grade } from '../problem/feasibility.js';
import type { Anchors } from '../subproblem/risk-working-set.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { type SequentialConvexification, WHOLE_PROBLEM } from '../subproblem/convexification.js';
import { cuts } from '../subproblem/cuts.js';
import { BranchAndBound, type SearchRules } from './branch-and-bound.js';
import { Incumbent } from './incumbent.js';
import type { ObstacleHistory } from './obstacle-history.js';
import type { Roots } from './roots.js';
import type { SearchTrigger } from './search-trigger.js';
import { Shooting } from './shooting.js';
import type { Sides } from './sides.js';
import {
  CLEAR_GAIN,
  COLD_WORK,
  CROWD,
  CROWD_REACH,
  LINGERING,
  LOOP_RANKING_TOLERANCE,
  LOOP_WORK,
  NEAR_TIE,
  NEWS_WORK,
  RANKING_TOLERANCE,
  TIE,
  TROUBLE_WORK,
  WORST_SHOT,
} from './tuning.js';
import type { Start } from './warm-start.js';

const FROM_SCRATCH: SearchRules = {
  work: COLD_WORK,
  tolerance: RANKING_TOLERANCE,
  gain: NEAR_TIE,
  lingering: 0,
  isThorough: true,
};

/**
 * What kind of search a call needs. `news` is an obstacle that was not there before, right across the last plan.
 * In a `crowd`, the sides are too many to enumerate within a step.
 */
export type Occasion = 'none' | 'first' | 'news' | 'crowd' | 'routine';

/** Looks for better passing sides than a local optimum's, as widely as the occasion deserves. */
export class SideSearch {
  private readonly shooting: Shooting;
  private readonly tree: BranchAndBound;

  constructor(
    private readonly problem: PlanningProblem,
    private readonly convexification: SequentialConvexification,
    sides: Sides,
    private readonly roots: Roots,
  ) {
    this.shooting = new Shooting(problem);
    this.tree = new BranchAndBound(problem, convexification, sides);
  }

  occasion(start: Start | undefined, { moved }: Anchors, history: ObstacleHistory): Occasion {
    const { settings, scene, isLinear } = this.problem;
    if (settings.options.search === false || (scene.clouds.length === 0 && isLinear)) return 'none';
    if (!start) return 'first';
    if (start.isGuess) return 'routine';
    if (this.isCrowded()) return 'crowd';
    for (const obstacle of moved?.keys() ?? []) if (history.isNew(obstacle)) return 'news';
    return 'routine';
  }

  /** Whether a finished plan is still better than the one that the search began with. */
  beats(found: Candidate, plan: Candidate): boolean {
    const incumbent = new Incumbent(this.problem, { ...this.inLoop(false), gain: TIE }, plan);
    incumbent.offer(found);
    return incumbent.best === found;
  }

  /** Over every obstacle. */
  fromScratch(
    plan: Candidate | undefined,
    roots: readonly Path[],
    trigger: SearchTrigger,
    occasion: Occasion,
  ): Candidate | undefined {
    this.tree.overAll(plan, roots, occasion === 'first' ? FROM_SCRATCH : { ...FROM_SCRATCH, work: NEWS_WORK });
    const best = this.tree.refine();
    trigger.restart(best);
    return best;
  }

  /** In a loop, over the obstacles that have begun to press on the plan, or over all if the start `wasLost`. */
  reconsider(
    plan: Candidate | undefined,
    start: Start,
    trigger: SearchTrigger,
    occasion: Occasion,
    wasLost: boolean,
  ): Candidate | undefined {
    const { tree, problem } = this;
    if (start.isGuess) trigger.restart(undefined);
    const suspect = wasLost && isSafe(plan) ? 'all' : trigger.suspect(plan, start.hasAdvanced, CLEAR_GAIN);
    // A step that has spent its work leaves the suspect to the next.
    if (suspect === undefined || (problem.budget.isSpent && isSafe(plan))) return plan;
    if (plan && occasion === 'crowd') {
      const best = this.shoot(plan);
      // Shots do not get round a long wall.
      if (best !== plan || !problem.scene.clouds[suspect === 'all' ? plan.blocker : suspect]?.isFixed) {
        trigger.searched(best, 'all', false);
        return best;
      }
    }
    const isWhole = suspect === 'all' || start.isGuess || !plan;
    const rules = start.isGuess ? { ...FROM_SCRATCH, gain: CLEAR_GAIN } : this.inLoop(isWhole, trigger.effort(plan));
    const best = isWhole ? tree.overAll(plan, this.roots.find(), rules) : tree.overOne(plan, suspect, rules);
    trigger.searched(best, isWhole || best !== plan ? 'all' : suspect, tree.isCutShort && (isWhole || best === plan));
    return best;
  }

  private isCrowded(): boolean {
    const { scene, layout, objective, isLinear } = this.problem;
    if (!isLinear || scene.clouds.length < CROWD) return false;
    const stage = Math.ceil(layout.horizon / 2);
    const reach = runDistance(objective.free, layout.position(layout.horizon), scene.pose, 0, layout.dimension);
    let count = 0;
    for (const cloud of scene.clouds) {
      if (cloud.meanDistance(stage, objective.free, layout.position(stage)) < CROWD_REACH * reach) count++;
    }
    return count >= CROWD;
  }

  /** In a crowd, when the start's own sides leave no safe plan. To relax those is slow, so it is the last resort. */
  escape(plan: Candidate | undefined, anchors: Anchors, trigger: SearchTrigger): Candidate | undefined {
    const shot = this.descend({ base: this.shooting.from(this.problem.objective.free, anchors.base) }, true);
    const isEnough = shot && (shot.grade < Grade.touching || this.problem.budget.isSpent);
    const other = isEnough ? plan : this.descend(anchors, true);
    const best = other && isBetter(other, shot) ? other : shot;
    trigger.searched(best, 'all', false);
    return best;
  }

  private inLoop(isThorough: boolean, effort: number = 1): SearchRules {
    const { budget, layout } = this.problem;
    // What the call has spent already comes off, as it is the whole step that must be quick.
    const most = isThorough ? TROUBLE_WORK : effort * LOOP_WORK;
    const work = Math.max(most - budget.work, most / 3);
    const lingering = LINGERING * layout.horizon;
    return { work, tolerance: LOOP_RANKING_TOLERANCE, gain: CLEAR_GAIN, lingering, isThorough };
  }

  /** Optimizes the best shot, and takes that if it beats the plan. */
  private shoot(plan: Candidate): Candidate | undefined {
    const { problem } = this;
    const base = this.shooting.from(problem.objective.free);
    const incumbent = new Incumbent(problem, this.inLoop(false), plan);
    const isHopeless = isSafe(plan) && problem.objective.cost(base) >= WORST_SHOT * plan.cost;
    const found = isHopeless ? undefined : this.descend({ base }, !isSafe(plan));
    if (found) incumbent.offer(found);
    return incumbent.best;
  }

  private descend(anchors: Anchors, mayRelax: boolean): Candidate | undefined {
    const goal = { ...WHOLE_PROBLEM, encoder: cuts, tolerance: LOOP_RANKING_TOLERANCE, isRough: true, mayRelax };
    this.problem.budget.stats.candidates++;
    return this.convexification.run(anchors, goal);
  }
}
