import { runDistance } from '../../math/vector.js';
import { type Candidate, compareSafety, isBetter, isSafe } from '../problem/candidate.js';
import { Grade } from '../problem/feasibility.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { type SequentialConvexification, WHOLE_PROBLEM } from '../subproblem/convexification.js';
import { cuts } from '../subproblem/cuts.js';
import type { Anchors } from '../subproblem/risk-working-set.js';
import type { Braking } from './braking.js';
import { BranchAndBound, type SearchRules } from './branch-and-bound.js';
import { Incumbent } from './incumbent.js';
import type { ObstacleHistory } from './obstacle-history.js';
import type { Roots } from './roots.js';
import type { SearchTrigger } from './search-trigger.js';
import { Shooting } from './shooting.js';
import type { Sides } from './sides.js';
import * as tuning from './tuning.js';
import type { Start } from './warm-start.js';

/**
 * What kind of search a call needs. `news` is an obstacle that was not there before, right across the last plan.
 * In a `crowd`, the sides are too many to enumerate within a step.
 */
export type Occasion = 'none' | 'first' | 'news' | 'guess' | 'crowd' | 'routine';

/** Where a call set out from: the best path without obstacles first, or else the start alone. */
export interface Outset {
  readonly occasion: Occasion;
  readonly start: Start | undefined;
  readonly roots: readonly Path[];
  readonly anchors: Anchors;
}

const FROM_SCRATCH: SearchRules = {
  work: tuning.COLD_WORK,
  tolerance: tuning.RANKING_TOLERANCE,
  gain: tuning.NEAR_TIE,
  lingering: 0,
  isThorough: true,
};

/** Looks for better passing sides than a local optimum's, as widely as the occasion deserves. */
export class SideSearch {
  private readonly shooting: Shooting;
  private readonly tree: BranchAndBound;

  constructor(
    private readonly problem: PlanningProblem,
    private readonly convexification: SequentialConvexification,
    private readonly sides: Sides,
    private readonly roots: Roots,
    private readonly braking: Braking,
  ) {
    this.shooting = new Shooting(problem);
    this.tree = new BranchAndBound(problem, convexification, sides);
  }

  /** Reads the occasion, and sets the work that the call may spend accordingly. */
  open(start: Start | undefined, roots: readonly Path[], history: ObstacleHistory): Outset {
    const { budget, layout } = this.problem;
    const anchors = this.sides.nearest(roots[0]);
    const occasion = this.occasionOf(start, anchors, history);
    const ofFirst = tuning.COLD_WORK * Math.min(1, (tuning.LONG_HORIZON / layout.horizon) ** 2);
    if (occasion === 'first') budget.allowance = ofFirst;
    else if (occasion === 'news') budget.allowance = Math.min(ofFirst, tuning.NEWS_WORK);
    else if (start && !start.isGuess) budget.allowance = tuning.STEP_WORK + tuning.STAGE_WORK * layout.horizon;
    return { occasion, start, roots, anchors };
  }

  /** The local optimum, or a rough plan that seems better. */
  improve(local: Candidate | undefined, outset: Outset, trigger: SearchTrigger): Candidate | undefined {
    const { occasion, start } = outset;
    if (occasion === 'first' || occasion === 'news') return this.fromScratch(local, outset, trigger);
    if (occasion === 'crowd' && !isSafe(local)) return this.escape(local, outset.anchors, trigger);
    const plan = this.orFromBraking(local);
    if (occasion === 'none') return plan;
    if (occasion === 'guess') trigger.restart(undefined);
    const wasLost = plan !== local && isSafe(plan);
    const suspect = wasLost ? 'all' : trigger.suspect(plan, start?.hasAdvanced ?? false, tuning.CLEAR_GAIN);
    // A step that has spent its work leaves the suspect to the next.
    if (suspect === undefined || (this.problem.budget.isSpent && isSafe(plan))) return plan;
    return this.reconsider(plan, occasion, suspect, trigger);
  }

  /** Whether what the search found, now that it is finished, is still better than the local optimum. */
  beats(found: Candidate, local: Candidate, occasion: Occasion): boolean {
    if (occasion === 'first' || occasion === 'news') return compareSafety(found, local) <= 0;
    const incumbent = new Incumbent(this.problem, { ...this.inLoop(false), gain: tuning.TIE }, local);
    incumbent.offer(found);
    return incumbent.best === found;
  }

  private occasionOf(start: Start | undefined, { moved }: Anchors, history: ObstacleHistory): Occasion {
    const { settings, scene, isLinear } = this.problem;
    if (settings.options.search === false || (scene.clouds.length === 0 && isLinear)) return 'none';
    if (!start) return 'first';
    if (start.isGuess) return 'guess';
    if (this.isCrowded()) return 'crowd';
    for (const obstacle of moved?.keys() ?? []) if (history.isNew(obstacle)) return 'news';
    return 'routine';
  }

  private isCrowded(): boolean {
    const { scene, layout, objective, isLinear } = this.problem;
    if (!isLinear || scene.clouds.length < tuning.CROWD) return false;
    const stage = Math.ceil(layout.horizon / 2);
    const length = runDistance(objective.free, layout.position(layout.horizon), scene.pose, 0, layout.dimension);
    let count = 0;
    for (const cloud of scene.clouds) {
      if (cloud.meanDistance(stage, objective.free, layout.position(stage)) < tuning.CROWD_REACH * length) count++;
    }
    return count >= tuning.CROWD;
  }

  /** Over every obstacle. */
  private fromScratch(local: Candidate | undefined, outset: Outset, trigger: SearchTrigger): Candidate | undefined {
    const { budget, isLinear } = this.problem;
    const roots = outset.start ? this.roots.find() : outset.roots;
    const work = budget.allowance;
    const rules = { ...FROM_SCRATCH, work, isThorough: work >= tuning.COLD_WORK / 2 };
    budget.allowance = Infinity;
    // Braking shows a nonlinear model ways that no root does. For a linear one it is only a last resort.
    const rough = this.tree.overAll(isLinear ? local : this.orFromBraking(local), roots, rules);
    if (!isSafe(rough) && !outset.start && !rules.isThorough) this.tree.overAll(rough, roots, FROM_SCRATCH);
    const refined = this.tree.refine();
    budget.allowance = budget.work + tuning.COLD_WORK;
    const best = isLinear ? this.orFromBraking(refined) : refined;
    trigger.restart(best);
    return best;
  }

  /** In a loop, over an obstacle that has begun to press on the plan, or over all. */
  private reconsider(
    plan: Candidate | undefined,
    occasion: Occasion,
    suspect: number | 'all',
    trigger: SearchTrigger,
  ): Candidate | undefined {
    const { tree, problem } = this;
    if (plan && occasion === 'crowd') {
      const best = this.shoot(plan);
      // Shots do not get round a long wall.
      if (best !== plan || !problem.scene.clouds[suspect === 'all' ? plan.blocker : suspect]?.isFixed) {
        trigger.searched(best, 'all', false);
        return best;
      }
    }
    const isWhole = suspect === 'all' || occasion === 'guess' || !plan;
    const rules =
      occasion === 'guess' ? { ...FROM_SCRATCH, gain: tuning.CLEAR_GAIN } : this.inLoop(isWhole, trigger.effort(plan));
    const best = isWhole ? tree.overAll(plan, this.roots.find(), rules) : tree.overOne(plan, suspect, rules);
    trigger.searched(best, isWhole || best !== plan ? 'all' : suspect, tree.isCutShort && (isWhole || best === plan));
    return best;
  }

  /** The start may lead nowhere safe. Braking stops in front of whatever is fixed, if anything can. */
  private orFromBraking(plan: Candidate | undefined): Candidate | undefined {
    if (isSafe(plan) || !this.problem.budget.canStartRound) return plan;
    const braking = this.braking.plan();
    if (plan && plan.grade < Grade.breakingLimits && isBetter(plan, braking)) return plan;
    const other = this.convexification.optimize(this.sides.nearest(braking.path, true), cuts, tuning.RANKING_TOLERANCE);
    return other && isBetter(other, plan) ? other : plan;
  }

  /** In a crowd, when the start's own sides leave no safe plan. To relax those is slow, so it is the last resort. */
  private escape(plan: Candidate | undefined, anchors: Anchors, trigger: SearchTrigger): Candidate | undefined {
    const shot = this.descend({ base: this.shooting.from(this.problem.objective.free, anchors.base) }, true);
    const isEnough = shot && (shot.grade < Grade.touching || this.problem.budget.isSpent);
    const other = isEnough ? plan : this.descend(anchors, true);
    const best = other && isBetter(other, shot) ? other : shot;
    trigger.searched(best, 'all', false);
    return best;
  }

  /** Optimizes the best shot, and takes that if it beats the plan. */
  private shoot(plan: Candidate): Candidate | undefined {
    const { problem } = this;
    const base = this.shooting.from(problem.objective.free);
    const incumbent = new Incumbent(problem, this.inLoop(false), plan);
    const isHopeless = isSafe(plan) && problem.objective.cost(base) >= tuning.WORST_SHOT * plan.cost;
    const found = isHopeless ? undefined : this.descend({ base }, !isSafe(plan));
    if (found) incumbent.offer(found);
    return incumbent.best;
  }

  private descend(anchors: Anchors, mayRelax: boolean): Candidate | undefined {
    const goal = { ...WHOLE_PROBLEM, encoder: cuts, tolerance: tuning.LOOP_RANKING_TOLERANCE, isRough: true, mayRelax };
    this.problem.budget.stats.candidates++;
    return this.convexification.run(anchors, goal);
  }

  private inLoop(isThorough: boolean, effort: number = 1): SearchRules {
    const { budget, layout } = this.problem;
    // What the call has spent already comes off, as it is the whole step that must be quick.
    const most = isThorough ? tuning.TROUBLE_WORK : effort * tuning.LOOP_WORK;
    const work = Math.max(most - budget.work, most / 3);
    const lingering = tuning.LINGERING * layout.horizon;
    return { work, tolerance: tuning.LOOP_RANKING_TOLERANCE, gain: tuning.CLEAR_GAIN, lingering, isThorough };
  }
}
