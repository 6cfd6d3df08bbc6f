import { type Candidate, compareSafety, isSafe } from '../problem/candidate.js';
import type { PlanningProblem } from '../problem/problem.js';
import type { Path } from '../request/layout.js';
import { type SequentialConvexification, WHOLE_PROBLEM } from '../subproblem/convexification.js';
import { cuts } from '../subproblem/cuts.js';
import { BranchAndBound, type SearchRules } from './branch-and-bound.js';
import type { Roots } from './roots.js';
import type { SearchTrigger, Suspect } from './search-trigger.js';
import { Shooting } from './shooting.js';
import type { Sides } from './sides.js';
import {
  CLEAR_GAIN,
  COLD_WORK,
  CROWD,
  LINGERING,
  LOOP_RANKING_TOLERANCE,
  LOOP_WORK,
  NEAR_TIE,
  RANKING_TOLERANCE,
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

  /** Over every obstacle, for a first plan. */
  fromScratch(plan: Candidate | undefined, roots: readonly Path[], trigger: SearchTrigger): Candidate | undefined {
    this.tree.overAll(plan, roots, FROM_SCRATCH);
    const best = this.tree.refine();
    trigger.restart(best);
    return best;
  }

  /** In a loop, over the obstacles that have begun to press on the plan, or over all if the start `wasLost`. */
  reconsider(
    plan: Candidate | undefined,
    start: Start,
    trigger: SearchTrigger,
    wasLost: boolean,
  ): Candidate | undefined {
    const { tree } = this;
    if (start.isGuess) trigger.restart(undefined);
    const suspect = wasLost && isSafe(plan) ? 'all' : trigger.suspect(plan, start.hasAdvanced, CLEAR_GAIN);
    if (suspect === undefined) return plan;
    if (plan && !start.isGuess && this.isCrowded(plan, suspect)) {
      const best = this.shoot(plan);
      trigger.searched(best, 'all', false);
      return best;
    }
    const isWhole = suspect === 'all' || start.isGuess || !plan;
    const rules = start.isGuess ? { ...FROM_SCRATCH, gain: CLEAR_GAIN } : this.inLoop(isWhole);
    const best = isWhole ? tree.overAll(plan, this.roots.find(), rules) : tree.overOne(plan, suspect, rules);
    trigger.searched(best, isWhole || best !== plan ? 'all' : suspect, isWhole && tree.isCutShort);
    return best;
  }

  private inLoop(isThorough: boolean): SearchRules {
    const { budget, layout } = this.problem;
    // What the call has spent already comes off, as it is the whole step that must be quick.
    const most = isThorough ? TROUBLE_WORK : LOOP_WORK;
    const work = Math.max(most - budget.work, most / 3);
    const lingering = LINGERING * layout.horizon;
    return { work, tolerance: LOOP_RANKING_TOLERANCE, gain: CLEAR_GAIN, lingering, isThorough };
  }

  private isCrowded(plan: Candidate, suspect: Suspect): boolean {
    const { scene, isLinear } = this.problem;
    const { clouds } = scene;
    if (!isLinear || (suspect !== 'all' && clouds[suspect].isFixed) || clouds[plan.blocker]?.isFixed) return false;
    return clouds.filter(({ isFixed }) => !isFixed).length >= CROWD;
  }

  /** Optimizes the best shot, and takes that if it is safer than the plan or clearly cheaper. */
  private shoot(plan: Candidate): Candidate {
    const shot = this.shooting.from(this.problem.objective.free);
    if (isSafe(plan) && shot.cost >= WORST_SHOT * plan.cost) return plan;
    const goal = { ...WHOLE_PROBLEM, encoder: cuts, tolerance: LOOP_RANKING_TOLERANCE, isRough: true };
    const found = this.convexification.run({ base: shot.path }, { ...goal, mayRelax: !isSafe(plan) });
    return found && (compareSafety(found, plan) || found.merit - (1 - CLEAR_GAIN) * plan.merit) < 0 ? found : plan;
  }
}
